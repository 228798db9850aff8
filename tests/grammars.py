"""The parts of C, C++, Python and MATLAB that the readers of scripts know, for drawing random programs.

A rule's choices stand between bars with a space on each side, or in lines of their own. `$E` stands for a
choice of rule E, or at the greatest depth for one of rule e, and ¶ for a line end. Each program ends with its
result in x. The readers cannot know `yes` and `no`, so these lead them into undecided choices.
"""

import re


def draw(rules, generator, name="PROGRAM", depth=0):
    shallow = name.lower() in rules and (depth > 3 or generator.random() < 0.15 * depth)
    choices = re.split(r" ¦ |\n\s*", rules[name.lower() if shallow else name].strip())
    inner = re.sub(
        r"\$([A-Za-z]+)", lambda rule: draw(rules, generator, rule[1], depth + 1), generator.choice(choices)
    )
    # A block within « » is indented, for Python.
    return re.sub(r"«([^«»]*)»", lambda block: ("¶" + block[1]).replace("¶", "¶    "), inner)


C = {
    "PROGRAM": "$DEFINES¶$START¶$S¶$S¶$RESULT",
    "DEFINES": "#define A $i + B¶#define B $i¶#define F(p, q) ((p) * 2 - q)¶$CONDITIONAL",
    "CONDITIONAL": """
        #undef B¶#define B 3
        #if $P¶#undef A¶#define A 7¶#endif
        #if $P¶#define G 1¶#elif $P¶#undef B¶#define B -2¶#else¶#undef A¶#define A B¶#endif
        #ifndef B¶#undef A¶#define A 5¶#endif
        #if $P¶#if $P¶#undef B¶#define B 9¶#endif¶#else¶#undef A¶#define A (B)¶#endif
    """,
    "P": "$P $IOP $P ¦ !$P ¦ ($P) ¦ - $P",
    "p": "0 ¦ 1 ¦ 2 ¦ 3u ¦ 0x10 ¦ defined(A) ¦ defined G ¦ defined(F) ¦ OTHER",
    "START": """
        $WHOLE a = $n, b = $n; $REAL u = $r; int i = 1; $TYPE t[4] = {$n, $n, $n}; \
        $TYPE m[2][2] = $SQUARE; $MORE
    """,
    "MORE": """
        typedef struct {$WHOLE re, im;} pair; pair s[2] = {{$n, $n}, {.im = $n, .re = $n}}; \
        enum {J = $i, K}; $Z z = $r;
    """,
    "SQUARE": "{{$n, $n}, {$n}} ¦ {$n, $n, $n} ¦ {[1] = {$n, $n}} ¦ {{$n}, $n, $n} ¦ {0}",
    "RESULT": """
        double x[] = {a, b, u, i, t[0], t[1], t[2], t[3], m[0][1], m[1][0], m[1][1]};
        double x[] = {$E, $E}; ¦ $TYPE x[3] = {$I, $I}; ¦ $Z x[] = {$C, z};
        $TYPE x[][2] = {{$I, a}, {i, b}};
        float x[] = {$I,¶#if $P¶$E,¶#else¶$E, $E,¶#endif¶};
        pair x[2] = {s[1], {$I, $I}}; x[0].re = $I; ¦ pair x[] = {$I, $I, $I};
    """,
    "WHOLE": """
        int ¦ int ¦ short ¦ unsigned ¦ long ¦ unsigned char ¦ int8_t ¦ int16_t ¦ uint16_t ¦ int32_t ¦ uint64_t
        signed char ¦ long long ¦ unsigned short int
    """,
    "REAL": "float ¦ double",
    "TYPE": "$WHOLE ¦ $REAL",
    "Z": "double complex ¦ float _Complex",
    "n": "0 ¦ 1 ¦ 2 ¦ -3 ¦ 7 ¦ 010 ¦ 0xA57E ¦ 0x80 ¦ 200 ¦ 0xFFFFFFFF ¦ 3u ¦ -1L ¦ 0b101 ¦ 40000",
    "i": "0 ¦ 1 ¦ 2 ¦ 3 ¦ 5",
    "r": "0.5 ¦ -2.5 ¦ 3. ¦ 0.1f ¦ 1e1 ¦ -.75F ¦ 0.7",
    "IOP": "+ ¦ - ¦ * ¦ & ¦ | ¦ ^ ¦ == ¦ != ¦ < ¦ >= ¦ && ¦ ||",
    "I": """
        $V ¦ $V ¦ $I $IOP $I ¦ $I $IOP $I ¦ $I / $I ¦ $I % $I ¦ $I << $i ¦ $I >> $i ¦ - $I ¦ !$I ¦ ~$I ¦ ($I)
        ($WHOLE) ($E) ¦ ($E < $E) ¦ !($E) ¦ abs((int) $V) ¦ F($I, $I) ¦ $V
    """,
    "V": "$n ¦ $i ¦ $i ¦ a ¦ b ¦ i ¦ A ¦ B ¦ (K + 0)",
    "E": """
        ($I) ¦ $E + $E ¦ $E - $E ¦ $E * $E ¦ $E / $E ¦ - $E ¦ ($E) ¦ ($REAL) $E ¦ fabs($E) ¦ sqrt($E)
        floor($E)
        pow($E, $i) ¦ cosf($r) ¦ ceil($E) ¦ fabsf($E) ¦ exp($r) ¦ $PART
    """,
    "e": "$V ¦ $V ¦ $r ¦ u ¦ t[$V & 3] ¦ m[1][i & 1] ¦ M_PI",
    "PART": "creal($C) ¦ cimagf($C) ¦ cabs($C)",
    "C": "$C + $C ¦ $C * ($E) ¦ $C * $C ¦ conj($C) ¦ cexp(I * $r) ¦ - $C ¦ ($C) / 2 ¦ CMPLX($E, $E)",
    "c": "z ¦ I ¦ $r * I ¦ ($e + I)",
    "T": "$I ¦ $E ¦ yes ¦ no ¦ i < 2",
    "L": "a ¦ b ¦ u ¦ t[$V & 3] ¦ m[1][0] ¦ i",
    "s": """
        $L = $E; ¦ $L += $e; ¦ $L *= $e; ¦ $L /= 2; ¦ i++; ¦ --a; ¦ b %= 3; ¦ a <<= 1; ¦ b ^= $V;
        u = a = $e; ¦ z *= $c;
    """,
    "J": "$S ¦ $S ¦ if ($T) break; $s ¦ if ($T) continue; $s",
    "S": """
        $s ¦ $s $s ¦ if ($T) $s ¦ if ($T) {$S} else {$S} ¦ if ($T) $s else if ($T) $s
        for (i = 0; i < 3; i++) {$J} ¦ for (int i = 3; i >= 0; i -= 2) {$J}
        for (int k = 0; k <= 1; ++k) t[k] += k;
        {$WHOLE a = $n; $S} ¦ {$REAL u = $r; $S} ¦ {double t[4] = {$r}; $s u = t[0];} ¦ $RARE
    """,
    "RARE": """
        b = a++; ¦ t[i++ & 3] = $e; ¦ u = (a = $n) + 1; ¦ u = $T ? $e : $e; ¦ if (i-- > 0) $s ¦ a = 1, b = 2;
        {int *p = &i; *p = $n;} ¦ {int *p = &i; i = 0; p[0] += 2;}
        {int v[2] = {1, 2}; int *p = v; p[1] = 4; a = v[1];}
        switch ($V) {case 0: $s case 1: $s break; default: $s} ¦ while (i < 2) {i++; $s} ¦ do {$s} while (0);
        for (int k = 0; k < 2; k++) {static int c = 0; c++; a = c;}
    """,
}

CPP = C | {
    "Z": "std::complex<double>",
    "SQUARE": "{{1, 2}, {3}} ¦ {1, 0, 3} ¦ {}",
    "START": C["START"].replace("{$n, $n, $n}", "{$i, $i, $i}"),
    "MORE": "enum {J = $i, K}; std::complex<double> z($r, $n); std::vector<$TYPE> v$VECTOR; auto w = $n;",
    "VECTOR": "{1, 2} ¦ (3) ¦ = {3, 2, 1}",
    "RESULT": """
        double x[] = {(double) a, double(b), u, static_cast<double>(i), 1. * t[1], 1. * v[1], 1. * w};
        auto x = v; x[1] = $n; ¦ std::vector<$Z> x{{$r, $r}, $C}; x.emplace_back($e, $e);
        std::array<$Z, 2> x = {{{$r, $r}, $C}}; ¦ std::array<double, 3> x = {1. * ($E), 1. * v.size()};
    """,
    "PART": "std::abs($C) ¦ ($C).real() ¦ std::norm($C) ¦ std::abs($r) ¦ std::sqrt(u * u)",
    "C": """
        $C + $C ¦ $C * double($E) ¦ $C * $C ¦ std::conj($C) ¦ std::exp($c) ¦ - $C ¦ std::polar(2., 1. * $r)
    """,
    "c": "z ¦ std::complex<double>($e, $e) ¦ $Z{$r}",
    "s": C["s"] + "\nv.push_back($V); ¦ v[0] = $V; ¦ w = $e; ¦ v.resize(4);",
    "RARE": C["RARE"]
    + """
        {auto& r = a; r = $V;} ¦ {int& r = i; i = 3; b = r;} ¦ for (auto& p : v) p *= 2;
        for (auto p : t) p = 1;
        {auto c = v; c[1] = 9;} ¦ {auto p = t; p[1] = 9;} ¦ std::swap(a, b); ¦ {auto p = &u; *p = 4;}
    """,
}

PYTHON = {
    "PROGRAM": "$START¶$S¶$S¶$RESULT",
    "START": """
        $IMPORT¶a = $n; b = $n; L = [$n, $n, $n]; v = np.array([$n, $n, $n]$TYPE)¶A = $MATRIX; \
        w = v * 1.5; k = 0
    """,
    "IMPORT": """
        from math import sqrt, floor ¦ from numpy import sqrt, floor, sum ¦ from math import *
        from numpy import sqrt, floor, abs
    """,
    "MATRIX": """
        np.array([[1, -2, 3], [4, 5, -6]]) ¦ np.arange(6.).reshape(3, 2).T ¦ np.array([L, [2j, 1, -1]])
    """,
    "TYPE": ", None ¦ , None ¦ , float ¦ , 'complex128' ¦ , dtype=np.int16 ¦ , np.float32 ¦ , dtype='i1'",
    "RESULT": "x = [a, b, k] + L ¦ x = $E ¦ x = $V ¦ x = $M ¦ x = [$N, $N] ¦ x = v + w ¦ x = A ¦ x = $L",
    "n": "0 ¦ 1 ¦ 2 ¦ -3 ¦ 25 ¦ 0.5 ¦ -2.5 ¦ 7 ¦ True ¦ 120",
    "OP": "+ ¦ - ¦ * ¦ / ¦ // ¦ % ¦ + ¦ *",
    "N": """
        $n ¦ a ¦ b ¦ k ¦ $N $OP $N ¦ $N $OP $N ¦ -$N ¦ ($N) ¦ ($N) ** $POWER ¦ ($N $LOGIC $N) ¦ (not $N)
        max($N, $N) ¦ min($L)
        sum($V) ¦ sum($L, $N) ¦ round($N) ¦ round($N, -1) ¦ round($N / 8, 1) ¦ abs($N) ¦ int($N) ¦ len($E)
        floor($N) ¦ sqrt($N)
        pow($N, 2) ¦ $L[-1] ¦ v[k] ¦ A[1, 0] ¦ ($N if $T else $N) ¦ np.max($E) ¦ np.mean($E)
        np.linalg.norm($V)
        (int($N) $BITS 3) ¦ complex($N, 2) ¦ math.cos($N) ¦ cmath.exp(1j * k) ¦ sum(z * z for z in $L)
        np.int8($N) ¦ 2j
    """,
    "POWER": "2 ¦ 0.5 ¦ -1 ¦ 3",
    "BITS": "& ¦ | ¦ ^ ¦ << ¦ >>",
    "LOGIC": "or ¦ and ¦ < ¦ == ¦ >=",
    "L": """
        [$N, $N, $N] ¦ list($V) ¦ [z $OP $N for z in $L] ¦ $L[::-1] ¦ ($L + $L)[1:4] ¦ ([$N] * 3)
        ($V).tolist() ¦ ([] or $L)
        [p - q for p, q in zip($L, $V)] ¦ [k * z for k, z in enumerate($L)] ¦ list(range($i, 9, 3))
    """,
    "l": "L ¦ [1, -1, 2]",
    "i": "0 ¦ 1 ¦ 2",
    "V": """
        np.array($L$TYPE) ¦ $V $OP $N ¦ $V $OP $V ¦ ($V) ¦ np.asarray($V) ¦ ($V).flatten() ¦ ($V).ravel()
        ($V).copy() ¦ sum($M)
        np.sum($M, 0) ¦ ($M).max(axis=0) ¦ ($M)[$i - 1] ¦ np.roll($V, 1) ¦ np.round($V, -1) ¦ np.sqrt($V)
        abs($V) ¦ ($V).real
        ($V).astype(int) ¦ ($V > $N) ¦ np.linspace(0, $N, 3) ¦ np.zeros_like($V) ¦ ($V)[[2, 0, 1]]
        np.power($V, 2) ¦ np.flip($V)
        np.array([1, -1]) @ ($M) ¦ np.conj($V) ¦ np.sign($V) ¦ np.floor($V) ¦ -$V
        np.asarray($V, dtype=float) ¦ np.ones(3, int)
    """,
    "v": "v ¦ w ¦ A[0] ¦ np.arange(3)",
    "M": """
        $M $OP $V ¦ ($M).transpose(0, 1) ¦ ($M).T.reshape(2, 3) ¦ np.stack([$V, $V]) ¦ np.vstack(($V, $L))
        np.outer([1, 2], $V)
        ($M).reshape((2, -1), order='F') ¦ np.flip($M, 1) ¦ np.array([$L, $V]) ¦ ($M)[::-1]
        ($M).transpose(1, 0).T ¦ np.fliplr($M)
    """,
    "m": "A",
    "E": """
        $L ¦ $V ¦ $M ¦ $L * 2 ¦ $L + $V ¦ np.kron($V, [1, -1]) ¦ np.diag($V) ¦ np.dot($M, $V)
        np.concatenate([$M, $M], axis=1)
        np.matrix($M) * np.matrix($M).T ¦ np.matrix($M)[0] ¦ np.mean($M, axis=1, keepdims=True)
        ($M).T.flatten() ¦ $L * v[0]
        np.column_stack([$V, $V]) ¦ np.expand_dims($M, 0).swapaxes(0, 2) ¦ np.matrix($V).ravel()
        [$L == $L, $L < $L]
    """,
    "T": "$N ¦ $N ¦ [] ¦ [0] ¦ $L ¦ '' ¦ None ¦ not [] ¦ yes ¦ no ¦ k == 1 ¦ {}",
    "s": """
        a = $N ¦ b $OP= $N ¦ L = $L ¦ w = $V ¦ w = $v ¦ w[$i] = $N ¦ v[$i] $OP= $n ¦ w $OP= $n ¦ L[$i] = $N
        A = $M ¦ a, b = b, a
        A[:, 1] = $n ¦ w = A.flatten()[:3] ¦ w = A.ravel()[:3] ¦ w = np.asarray(v) ¦ w *= 2 ¦ w[0] = 9
        L += [$n] ¦ L.append($n)
    """,
    "J": "$S ¦ if $T:«break»¶$s ¦ if $T:«continue»¶$s",
    "S": """
        $s ¦ $s¶$s ¦ $s¶$s ¦ if $T:«$S» ¦ if $T:«$S»¶else:«$S» ¦ for k in range(3):«$J»
        for k in range($i):«$J»¶else:«$s»
        for z in A:«z *= 2» ¦ $RARE
    """,
    "RARE": """
        while k < 2:«k += 1¶$s» ¦ try:«a = 1 / $n¶$s»¶except ZeroDivisionError:«$s» ¦ class Q:«a = $n¶$s»
        a = L.pop()
        def f():«global a¶a = $n»¶f() ¦ def f(p):«p[0] = $n»¶f(w) ¦ def f():«L[0] = 5»¶b = f() or 1
        b = (a := $n) + 1
        D = {'p': L}¶D['p'][1] = yes ¦ D = [v]¶D[0][1] = no ¦ P = L¶if $T:«P[0] = 8» ¦ if $T:«P = w¶P[0] = 8»
        L.sort() ¦ exec('a = 4')
        g = (z * a for z in L)¶a = 3¶L = list(g) ¦ g = zip(L, L)¶b = len(list(g)) + len(list(g)) ¦ v.real = 3
        for k, z in enumerate(L[:2]):«L[k + 1] = z» ¦ for z in L:«L[2] = z + 1» ¦ a = 1; b = (lambda: 2)()
    """,
}

MATLAB = {
    "PROGRAM": "$START¶$S¶$S¶$RESULT",
    "START": """
        a = $n; b = $n; k = 1; v = [$n $n $n]; w = [3; 4+1i; -1]; A = [1 -2 0; 3 5 $n]; \
        B = cat(3, A, 2 * A); c = {1, v};
    """,
    "RESULT": """
        x = [a b k v]; ¦ x = $E; ¦ x = $E; ¦ x = $V; ¦ x = [$N, $N]; ¦ x = A; ¦ x = A; x$PART = $E;
        x$PART = $E;
    """,
    "PART": """
        (2,:) ¦ (:,:,2) ¦ (:,end+1) ¦ (3) ¦ (:) ¦ ([1 2],:,2) ¦ (2,:,:) ¦ (end+1) ¦ (:,2) ¦ (true) ¦ (1:3)
        (:,:)
    """,
    "n": "0 ¦ 1 ¦ 2 ¦ -3 ¦ 0.5 ¦ -2.5 ¦ 7 ¦ true ¦ 1e1 ¦ false",
    "OP": "+ ¦ - ¦ .* ¦ ./ ¦ + ¦ - ¦ < ¦ == ¦ ~= ¦ >= ¦ & ¦ |",
    "N": """
        $n ¦ a ¦ b ¦ k ¦ $N $OP $N ¦ $N $OP $N ¦ $N*$N ¦ $N/$N ¦ - $N ¦ ~$N ¦ ($N) ¦ $N^2 ¦ 2^-$n ¦ $N^0.5
        2^~$N ¦ $N' ¦ 3i ¦ j
        ($N && $N) ¦ ($N || $N) ¦ mod($N, $N) ¦ $F($N) ¦ sum($V) ¦ max($V) ¦ norm($E) ¦ numel($E) ¦ length($E)
        v(end) ¦ v(true)
        A(2, k) ¦ c{1} ¦ c{2}(2) ¦ size($E, 2) ¦ ($V) * w ¦ mean($V)
    """,
    "F": """
        sqrt ¦ abs ¦ round ¦ floor ¦ sign ¦ real ¦ conj ¦ cosd ¦ sind ¦ double ¦ angle ¦ ceil ¦ imag ¦ atan
    """,
    "V": """
        [$N, $N, $N] ¦ [$n $n $n] ¦ [a -b (k)] ¦ [a - b ~k, 1] ¦ $V $OP $V ¦ $V $OP $N ¦ ~$V ¦ - $V ¦ ($V)
        $V*$N ¦ $V.^2 ¦ $F($V)
        mod($V, $N) ¦ fliplr($V) ¦ circshift($V, 1) ¦ (0:2) ¦ (1:-0.5:0) ¦ linspace($N, 1, 3) ¦ sum(A)
        v([3 1 2]) ¦ w' ¦ w.'
        2.^$V ¦ complex($V, 1)
    """,
    "v": "v ¦ A(1, :) ¦ [0 1 1]",
    "E": """
        $V ¦ $V ¦ $E' ¦ $E $OP $E ¦ $E*$E ¦ [$E $E] ¦ [$E; $E] ¦ [$E, []] ¦ v($V > 0) ¦ w($V ~= 0)
        A(:, $V > 0) ¦ A(A > $N) ¦ A($E)
        v([true false true]) ¦ find($E) ¦ $N:$N ¦ $n:$n:$N ¦ diag($E) ¦ cat(3, $E, $E) ¦ reshape($E, [], 2)
        flip($E) ¦ $F($E)
        repmat($E, 1, 2) ¦ kron($E, $E) ¦ size($E) ¦ squeeze($E) ¦ permute($E, [2 1 3]) ¦ sum($E, 2)
        mean($E) ¦ min($E) ¦ ($E)
        linspace(0, $N, $n) ¦ eye(2) * $E ¦ zeros($n, 2) ¦ B(B > 2) ¦ B(:, 2, :) ¦ B($E) ¦ w($E) ¦ trace($E)
        power($E, 2)
    """,
    "e": "v ¦ w ¦ A ¦ B ¦ A(:) ¦ A([1 2; 3 4]) ¦ B(:, :, 2) ¦ B(1, :) ¦ $n ¦ 1:3",
    "T": "$N ¦ $V ¦ [] ¦ [1 0] ¦ yes ¦ no ¦ k == 2 ¦ 'ab' ~= 'ac' ¦ strcmp('a', 'ab') ¦ 1:0 ¦ ~[]",
    "s": """
        a = $N; ¦ b = $N; ¦ b += $N; ¦ v = $V; ¦ v(2) = $N; ¦ v($V > 0) = $n; ¦ A(k, :) = $V; ¦ A(:, 2) = $n;
        v *= 2; ¦ c{1} = $N;
        [a, b] = size($E); ¦ v = v > 0; ¦ a = a + k;
    """,
    "J": "$S ¦ if $T, break; end¶$s ¦ if $T, continue; end¶$s",
    "S": """
        $s ¦ $s $s ¦ if $T, $S end ¦ if $T¶$S¶elseif $T¶$S¶else¶$S¶end ¦ for k = 1:2¶$J¶end
        for z = A, a = a + z(2); end
        switch $N¶case 1¶$s¶case 2¶$s¶otherwise¶$s¶end ¦ $RARE
    """,
    "RARE": """
        while k < 2, k = k + 1; $s end ¦ try¶a = v($n); $s¶catch¶$s¶end ¦ a++; ¦ b = --a; ¦ v .^= 2;
        a = b = 3; ¦ eval('a = 4;');
        c = {1, 2; 3, 4}; a = c{1, 2}; c = {a, v}; ¦ d{2, 1} = 5; d{1} = 2; a = d{2};
        p.q = 1; p(1).q = 2; a = p.q; ¦ for k = [], end
        clear a; a(2) = 1; a = a(1); ¦ i = 2; clear i; a = i; ¦ [1 2]; 5; a = ans(1);
        [a] = size(A); a = a(1); ¦ v(2) = []; v(3) = 1;
        unwind_protect¶$s¶unwind_protect_cleanup¶$s¶end ¦ for z = B, a = z(1) + 2 * a; end
        if yes, j = 2; end; a = j;
    """,
}

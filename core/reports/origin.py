"""Where a result came from, and the command that makes it again."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, version

from core.channels import LinkSettings
from core.model.constellation import Codebook, Design
from core.store import gallery
from core.store.catalogue import OWN, Catalogue
from core.store.recent import fingerprint


def program() -> str:
    try:
        return f"Constellation Lab {version('constellation-lab')}"
    except PackageNotFoundError:
        return "Constellation Lab, not installed"


def size_of(design: Design) -> str:
    if isinstance(design, Codebook):
        return f"{design.resources}×{design.users}, M = {design.m}"
    return f"K = {design.k}, M = {design.m}"


def names_its_size(design: Design, text: str) -> bool:
    return bool(re.search(rf"\(\d+,{design.m}\)|M = {design.m}\b", text))


def source_of(design: Design) -> str:
    """The SOURCE by which a command gets this design. One of the user's own is kept for that."""
    catalogue = Catalogue()
    if catalogue.reference(design) == design.name:
        if "baseline" in design.recipe:
            return f"baseline:{design.recipe['baseline']}-{len(design.points)}x{design.m}"
        for name in (name for name in gallery.names() if name.endswith(str(design.m))):
            if gallery.load(name).name == design.name:
                return f"gallery:{name}"
    design = catalogue.keep(design, passing=True)
    return f"{OWN}{design.name}~{fingerprint(design)}"


def link_flags(link: LinkSettings) -> list[str]:
    """The options that give a command this link.

    >>> link_flags(LinkSettings("awgn", code_rate=0.5))
    ['--channel', 'awgn', '--code-rate', '1/2']
    """
    return [word for name, text in link.to_query().items() for word in (f"--{name.replace('_', '-')}", text)]


def command_line(words: Sequence[str]) -> str:
    """As it is typed. Double quotes suit every shell, so single ones are used only where they must be.

    >>> print(command_line(["ber", "my file.csv", "a$b"]))
    conlab ber "my file.csv" 'a$b'
    """

    def quoted(word: str) -> str:
        word = re.sub(r"[\x00-\x1f\x7f\x85\u2028\u2029]", " ", word)
        if re.fullmatch(r"[\w+=:,./-]+", word):
            return word
        return "'" + word.replace("'", "'\"'\"'") + "'" if re.search(r'["$`\\!]', word) else f'"{word}"'

    return " ".join(["conlab", *map(quoted, words)])


@dataclass(frozen=True)
class Origin:
    """What a result was made from.

    Parameters
    ----------
    designs : the designs that it describes.
    links : the links on which they were judged.
    seeds : the seeds of its random numbers. A design's own seed is read from its recipe.
    commands : the words after `conlab` of each command that makes it again, without `-o`. A design among
        them stands for its SOURCE.
    methods : methods that were used, beyond those of `designs`.
    settings : anything else that a reader needs, as pairs of a heading and a value.
    typed : the words of the command that is running, which stand in for `commands`.
    """

    designs: Sequence[Design] = ()
    links: Sequence[LinkSettings] = ()
    seeds: Sequence[int] = ()
    commands: Sequence[Sequence[str | Design]] = ()
    methods: Sequence[str] = ()
    settings: Sequence[tuple[str, str]] = ()
    typed: Sequence[str] = ()

    @property
    def subject(self) -> str:
        """What a saved figure is of: one design with its size and λ, or the sizes of several."""
        if len(self.designs) != 1:
            return "; ".join(dict.fromkeys(map(size_of, self.designs)))
        design = self.designs[0]
        parts = [design.name] if names_its_size(design, design.name) else [design.name, size_of(design)]
        lam = design.recipe.get("lam", design.recipe.get("lambda"))
        if isinstance(lam, int | float) and "λ" not in design.name:
            parts.append(f"λ = {lam:g}")
        return ", ".join(parts)

    def rows(self, filename: str = "", flags: Sequence[str] = ()) -> list[tuple[str, str]]:
        """Pairs of a heading and a value. Each command writes `filename`; a single one also gets `flags`."""
        rows = [("Made with", program()), *(("Link", link.label) for link in dict.fromkeys(self.links))]
        if self.seeds:
            rows.append(("Seeds", ", ".join(map(str, dict.fromkeys(self.seeds)))))
        for design in self.designs:
            seed = f", seed {design.recipe['seed']}" if "seed" in design.recipe else ""
            rows.append(("Design", f"{design.name} (fingerprint {fingerprint(design)}{seed})"))
        rows += [*self.settings, *([("Command", command_line(self.typed))] if self.typed else [])]
        for number, command in enumerate(self.commands, 1):
            words = [word if isinstance(word, str) else source_of(word) for word in command]
            ending = [*flags, "-o", filename] if len(self.commands) == 1 else ["-o", f"{number}-{filename}"]
            rows.append(("Command", command_line([*words, *ending] if filename else words)))
        return list(dict.fromkeys(rows))

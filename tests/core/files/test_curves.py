import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import InputError
from core.files import read_bytes
from core.files.curves import is_curve, read_curves
from core.files.formats.excel import write_sheets
from core.files.formats.format import File

DB, RATES = (0, 2.5, 5), (0.1, 0.02, 0.001)
AFF3CT = """# * Simulation ---------------
#    ** SNR min   (dB) = 0
# ---------------------||--------------------------------------------||----------
#  Signal Noise Ratio  || Bit Error Rate (BER) and Frame Error Rate (FER) || Global
#         (SNR)        ||                                            ||
# ----------|----------||----------|----------|----------|----------||----------|----------
#     Es/N0 |    Eb/N0 ||      FRA |       BE |      BER |      FER ||  SIM_THR |    ET/RT
#      (dB) |     (dB) ||          |          |          |          ||   (Mb/s) | (hhmmss)
      -3.01 |     0.00 ||      104 |    16425 | 1.00e-01 | 1.00e+00 ||    4.995 | 00h00'00
      -0.51 |     2.50 ||      147 |     5600 | 2.00e-02 | 6.94e-01 ||   14.301 | 00h00'01
       1.99 |     5.00 ||     5055 |     2769 | 1.00e-03 | 1.98e-02 ||   30.382 | 00h00'09  x
# End of the simulation.
"""


@pytest.mark.parametrize(
    ("text", "axis"),
    [
        ("EbN0,BER\n0,0.1\n2.5,0.02\n5,1e-3\n7.5,0", "ebn0"),
        ("Eb/No [dB];Bit error rate\n0;0,1\n2,5;0,02\n5;1,0E-03", "ebn0"),
        ("Figure 3 of a letter\n\nEb/N0 (dB) BER\n0 0.1\n2.5 0.02\n5 0.001", "ebn0"),
        ("# $E_b/N_0$\tBER\n0\t.1\n2.5\t.02\n5\t.001", "ebn0"),
        ("frames,BER,ebn0_db,ser\n10,0.1,0,0.3\n10,0.02,2.5,0.1\n10,0.001,5,0.01", "ebn0"),
        ("EbN0,0,2.5,5\nBER,0.1,0.02,0.001", "ebn0"),
        ("SNR (dB),BER (%)\n0,10\n2.5,2\n5,0.1", "snr"),
        ("Es/N0,log10(BER)\n0,-1\n2.5,-1.69897\n5,-3", "snr"),
        ("5, 0.001\n0, 0.1\n2.5, 0.02\n", ""),
        ("0; 0,1\n2,5; 0,02\n5; 0,001\n", ""),
        ("x,y\n0,1e-1\n2.5,2e-2\n5,1e-3", ""),
    ],
)
def test_one_curve_in_many_spellings(text, axis):
    (curve,) = read_curves(text.encode(), "Smith.csv")
    assert (curve.name, curve.db, curve.axis) == ("Smith", DB, axis)
    assert curve.rates == pytest.approx(RATES)


def test_aff3ct_gives_bit_and_block_errors_against_ebn0():
    bits, blocks = read_curves(AFF3CT.encode(), "run.txt")
    assert (bits.name, bits.db, bits.rates, bits.of, bits.axis) == ("run", DB, RATES, "ber", "ebn0")
    assert (blocks.name, blocks.of, blocks.rates[-1]) == ("run", "bler", 0.0198)
    assert [curve.name for curve in read_curves(3 * AFF3CT.encode(), "a")][::2] == [
        "a",
        "a, run 2",
        "a, run 3",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "A,,B,\nX,Y,X,Y\n0,0.1,1,0.2\n2.5,0.02,3,0.01\n5,0.001,,",
        "x,A,B\n0,0.1,0.2\n2.5,0.02,0.01\n5,0.001,",
        "EbN0,BER A,BER_B\n0,0.1,0.2\n2.5,0.02,0.01\n5,0.001,-",
        "design,ebn0_db,ber\nA,0,0.1\nA,2.5,0.02\nB,1,0.2\nA,5,0.001\nB,3,0.01",
    ],
)
def test_several_curves(text):
    first, second = read_curves(text.encode(), "a.csv")
    assert (first.name, first.db, first.rates, second.name, second.rates) == (
        "A",
        DB,
        RATES,
        "B",
        (0.2, 0.01),
    )


def test_a_workbook():
    data = write_sheets({"Notes": [["Read me"]], "Lee": [["Eb/N0", "BER"], *zip(DB, RATES, strict=True)]})
    assert [(c.name, c.db, c.rates) for c in read_curves(data, "a.xlsx")] == [("Lee", DB, RATES)]
    with pytest.raises(InputError, match="holds error rates"):
        read_bytes(data, "a.xlsx")


def test_an_snr_is_shifted_and_a_heading_outranks_the_answer():
    (unsaid,), (said,) = read_curves(b"3 0.1\n6 0.01", "a"), read_curves(b"EbN0 BER\n3 0.1\n6 0.01", "a")
    assert unsaid.on_ebn0("snr", 2).db == pytest.approx((-0.0103, 2.9897), abs=1e-4)
    assert unsaid.on_ebn0("ebn0", 2).db == said.on_ebn0("snr", 2).db == (3, 6)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("EbN0,BER\n0,0.1\n2,15", "Row 3 has 2 dB and an error rate of 15"),
        ("EbN0,BER\n0,0.1\n2,1e-3x\n4,1e-4", "Row 3 has '1e-3x'"),
        ("EbN0,SER\n0,0.1\n2,0.01", "no curve"),
        ("", "no curve"),
    ],
)
def test_bad_tables_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_curves(text.encode(), "a.csv")


@pytest.mark.parametrize(
    "text", ["EbN0,BER\n0,0.1\n2,0.05\n4,0.01\n6,0.001", "SNR;FER\n0;0,5\n2;0,1", AFF3CT]
)
def test_a_curve_is_not_offered_as_a_design(text):
    with pytest.raises(InputError, match=r"holds error rates.*--overlay"):
        read_bytes(text.encode(), "a.csv")


def test_a_design_that_mentions_error_rates_is_still_a_design():
    data = b"# Lowest BER at Eb/N0 = 10 dB, SNR, 13 dB\nre,im\n1,0.5\n0.5,1\n0,0.5\n0.5,0"
    assert read_bytes(data, "a.csv").design.m == 4
    points, rates = [["re", "im"], [1, 0], [0, 1], [-1, 0], [0, -1]], [["SNR", "BER"], [0, 0.1], [2, 0.05]]
    assert not is_curve(File(write_sheets({"Points": points, "Results": rates}), "a.xlsx"))


@given(
    st.lists(
        st.lists(
            st.sampled_from(["EbN0", "BER", "x", "", "0", "0.5", "-3", "#", "design", "1e999"]), max_size=5
        ),
        max_size=6,
    )
)
def test_any_table_gives_curves_or_a_sentence(rows):
    try:
        curves = read_curves("\n".join(map(",".join, rows)).encode(), "a.csv")
    except InputError:
        return
    assert all(0 < rate <= 1 for curve in curves for rate in curve.rates)

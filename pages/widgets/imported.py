"""Other people's curves on a page: importing one, and keeping it in the address."""

from dataclasses import replace

import streamlit as st

from core.files.curves import AXES, ImportedCurve, read_curves
from core.links.coded import AnyLink
from core.model.errors import InputError
from core.reports.error_rates import bits_per_dimension
from core.store.imported import keep_curves, kept_curves
from pages.shell import address, controls
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.widgets.downloads import lazy_menu

_KEY, _ADDED = "overlay", "overlay:added"
_BITS = (
    "Eb/N0 is the SNR divided by this number. It begins as that of your first design: the information bits "
    "of all users in each complex dimension. If the SNR is that of a whole codeword, give the "
    "bits of a codeword."
)


def kept() -> dict[str, list[ImportedCurve]]:
    """The curves that the address names, under the names by which they are kept."""
    found = {}
    for name in filter(None, address.read_all(_KEY)):
        try:
            found[name] = kept_curves(name)
        except InputError as error:
            address.remark(str(error))
            address.write({_KEY: [other for other in address.read_all(_KEY) if other != name] or None})
    return found


def all_curves() -> list[ImportedCurve]:
    return [curve for curves in kept().values() for curve in curves]


def _form(link: AnyLink, names: list[str], key: str) -> None:
    about = "A CSV file, a workbook, a plot digitiser's output or AFF3CT's printed results."
    file = st.file_uploader("A table of Eb/N0 or SNR, and error rates", key=f"{key}:file", help=about)
    text = (
        ""
        if file
        else st.text_area("Or paste it", key=f"{key}:text", placeholder="EbN0 BER\n10 2e-3\n15 3e-4")
    )
    if not (file or text.strip()):
        st.button("Read the pasted table", key=f"{key}:read")  # leaving the box is what sends its text
        return
    curves = (
        read_curves(file.getvalue(), file.name) if file else read_curves(text.encode(), "Published curve")
    )
    titles = list(dict.fromkeys(curve.name for curve in curves))
    if len(titles) == 1:
        name = (
            st.text_input("Name", titles[0], key=f"{key}:name:{titles[0]}", max_chars=120).strip()
            or titles[0]
        )
        curves = [replace(curve, name=name) for curve in curves]
    else:
        picked = st.multiselect("Curves", titles, titles, key=f"{key}:curves:{titles}")
        curves = [curve for curve in curves if curve.name in picked]
    axis, bits = None, bits_per_dimension(link)
    if unsaid := any(not curve.axis for curve in curves):
        question = "The headings do not say what the first column is. Is it Eb/N0 or SNR, in dB?"
        axis = st.radio(question, AXES, None, AXES.get, key=f"{key}:axis", horizontal=True)
    if any((curve.axis or axis) == "snr" for curve in curves):
        label = "Information bits in the symbol that the SNR is of"
        bits = st.number_input(label, 0.001, 1000.0, bits, format="%g", key=f"{key}:bits", help=_BITS)
    waiting = not curves or (unsaid and axis is None)
    if st.button("Lay it over our curves", type="primary", disabled=waiting):
        added = keep_curves([curve.on_ebn0(axis, bits) for curve in curves])
        address.write({_KEY: list(dict.fromkeys([*names, added]))})
        st.session_state[_ADDED] = st.session_state.get(_ADDED, 0) + 1
        st.rerun()


def import_button(link: AnyLink) -> None:
    """Adds curves to the address, or takes them away. `link` gives the usual meaning of an SNR."""
    key = f"overlay:{st.session_state.get(_ADDED, 0)}"  # new keys close the menu and empty its form
    if not (menu := lazy_menu("Add a published curve", ":material/upload:", key)):
        return
    with menu:
        for name, curves in (shown := kept()).items():
            label = plain(f"Remove {', '.join(dict.fromkeys(curve.name for curve in curves))[:60]}")
            others = {_KEY: [other for other in shown if other != name] or None}
            controls.action(label, name, address.write, others, icon=":material/close:", type="tertiary")
        st.caption(plain(f"The curve is laid over ours on this link: {link.settings.label}."))
        with guarded():
            _form(link, [*shown], key)

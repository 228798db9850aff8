"""The one control of a link. It offers whatever channels `core.channels` lists, with their parameters."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

import streamlit as st

from core.channels import CHANNELS, LinkSettings, link_parameters
from core.channels.catalogue import all_channels
from core.channels.families import DESCRIBED
from core.links.code.rules import COMMON_RATES
from core.model.errors import InputError
from core.model.parameters import Parameter
from pages.shell import address, controls
from pages.shell.text import plain

NO_CODE = "No code"
_COLUMN, _WIDTH = 200, 640  # pixels, for three controls in a row


def _label(own: Parameter) -> str:
    return f"{own.title} ({own.unit})" if own.unit else own.title


def _channel_named(key: str, names: Sequence[str], default: str) -> str:
    """The address may give a channel by its name or its title."""
    spellings = [*names, *(all_channels()[name].title for name in names)]
    if len(names) == 1:
        return names[0]
    return address.read(key, default, lambda text: names[spellings.index(text) % len(names)])


def _value(own: Parameter, key: str, default: Any) -> Any:
    """A fraction is typed freely, so what is wrong with it is raised, and its text stays in its box."""
    if not own.fraction:
        return address.read(key, default, own.parse)
    text = address.read(key, NO_CODE)
    return default if text == NO_CODE else own.parse(text)


def _channel_input(key: str, names: Iterable[str], default: str) -> str:
    listed = {name: all_channels()[name] for name in names}
    about = "\n\n".join(f"**{channel.title}.** {channel.description}" for channel in listed.values())
    return controls.choice("Channel", key, [*listed], default, title=lambda n: listed[n].title, help=about)


def _parameter_input(own: Parameter, key: str, default: Any) -> None:
    if own.choices:
        titles = ({"none": "None"} if default is None else {}) | dict(own.choices)
        controls.choice(_label(own), key, [*titles], default, title=titles.__getitem__, help=own.help)
    elif own.fraction:
        usual = NO_CODE if default is None else own.text(default)
        rates: dict[str, Any] = {
            "options": [*dict.fromkeys([usual, *COMMON_RATES, address.read(key, usual)])]
        }
        controls.bound(st.selectbox, _label(own), key, usual, accept_new_options=True, help=own.help, **rates)
    elif own.kind is str:
        controls.text(_label(own), key, default or "", help=own.help)
    else:
        low, high = (own.kind(limit) if math.isfinite(limit) else None for limit in (own.low, own.high))
        more = {"min_value": low, "max_value": high, "value": default, "help": own.help}
        if own.kind is float:
            size = abs(own.default or min(1, (own.high - own.low) / 10))
            more |= {"step": 10.0 ** math.floor(math.log10(size)), "format": "%g"}
        controls.bound(st.number_input, _label(own), key, default, own.parse, own.text, **more)


def _in_words(link: LinkSettings, offered: Collection[str]) -> str:
    """The link's label, and what the link lacks, so that a newcomer sees what can be set."""
    words = [link.label]
    if link.model.antennas == 1:
        words.append("one antenna")
    if "code_rate" in offered and not link.code_rate:
        words.append("no code")
    return ", ".join(words)


def _described(channels: Sequence[str], usual: str) -> dict[str, LinkSettings]:
    """The described links. Where their channels are not offered, as in SCMA, they take the usual one."""
    return {
        words: link if link.channel in channels else link.replace(channel=usual)
        for words, link in DESCRIBED.items()
    }


def _example_buttons(examples: Mapping[str, LinkSettings], current: str, prefix: str) -> None:
    st.caption("Pick the example that is most like your link, and then change any of its settings below.")
    cleared = dict.fromkeys(prefix + own.name for own in link_parameters())
    row = st.container(horizontal=True, width=_WIDTH, gap="xsmall")
    for words, link in examples.items():
        settings, chosen = cleared | link.to_query(prefix), words == current
        row.button(words, type="primary" if chosen else "secondary", on_click=address.write, args=(settings,))


def link_input(
    default: LinkSettings,
    prefix: str = "",
    channels: Iterable[str] | None = None,
    parameters: Collection[str] | None = None,
) -> LinkSettings:
    """A link as one line of words, which opens its controls.

    The address holds the channel and each parameter under its name, after `prefix`. `channels` and
    `parameters` are the names that are offered; by default, the channels of one user and all that they have.
    """
    names, shown = [*(channels or CHANNELS)], dict[Parameter, Any]()
    link = default.replace(channel=_channel_named(f"{prefix}channel", names, default.channel))
    for own in link.parameters:
        if (parameters is None or own.name in parameters) and (not own.needs or own.needs in link.changed):
            shown[own] = link.settings.get(own.name, own.default)
            try:
                link = link.replace(**{own.name: _value(own, prefix + own.name, shown[own])})
            except InputError as error:
                address.remark(f"{error} The page leaves that setting out.")
    shown = {own: usual for own, usual in shown.items() if own.replaced_by not in link.changed}
    examples = _described(names, default.channel) if parameters is None else {}
    described = next((words for words, example in examples.items() if example == link), "")
    words = _in_words(link, [own.name for own in shown])
    label = plain(f"{described}: {words}" if described else words)
    with st.popover(label, key=f"{prefix}link", icon=":material/tune:", wrap=parameters is not None):
        if examples:
            _example_buttons(examples, described, prefix)
        row = st.container(horizontal=True, width=_WIDTH)
        if len(names) > 1:
            with row.container(width=_COLUMN):
                _channel_input(f"{prefix}channel", names, default.channel)
        for own, usual in shown.items():
            with row.container(width=_COLUMN):
                _parameter_input(own, prefix + own.name, usual)
    return link


def link_axes_input(default: str, channels: Iterable[str], prefix: str = "") -> tuple[str, dict[str, str]]:
    """A channel, and the text typed for each of its parameters, which may name several values."""
    channel, typed = _channel_input(f"{prefix}channel", channels, default), {}
    for own in LinkSettings(channel).parameters:
        if not own.needs or own.needs in typed:
            usual = "None" if own.default is None else own.text(own.default)
            among = f" Choose among {', '.join(own.choices)}." if own.choices else ""
            about = f"{own.help}{among} Separate several values with commas."
            if text := controls.text(_label(own), prefix + own.name, placeholder=usual, help=about).strip():
                typed[own.name] = text
    return channel, typed

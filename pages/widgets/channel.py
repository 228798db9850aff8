"""The controls of a link: whatever channels `core.channels` lists, with their parameters, and the code."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st
from streamlit.errors import StreamlitAPIException

from core.channels import CHANNELS, Channel, ScmaChannel
from core.channels.channel import MAX_ANTENNAS
from core.links.code.rules import BLOCK_RANGE, COMMON_RATES, DEFAULT_BLOCK
from core.model.ranges import parse_rate
from pages.terms import TERMS
from pages.widgets.controls import linked

AnyChannel = TypeVar("AnyChannel", Channel, ScmaChannel)

NO_CODE = "No code"
_MOST_RICE_FACTOR = 1e6


def _own_value(key: str, default: Any, meaning: object) -> dict[str, Any]:
    """Keeps a control in the address, and apart from a control of that key with another meaning.

    Streamlit carries a value from page to page by its key, so Rician fading's default factor of 5 would
    otherwise reach the SCMA uplink, whose default is 0.
    """
    state = st.session_state
    before = state.get(f"meaning:{key}", meaning)
    if before != meaning and key not in st.query_params:
        state[f"{key}:{before}"] = state.get(key)
        held = state.get(f"{key}:{meaning}")
        state[key] = default if held is None else held
    state[f"meaning:{key}"] = meaning
    return {"key": key, "bind": "query-params"}


def _parameter(name: str, default: Any, key: str) -> Any:
    kept = _own_value(key, default, default)
    if name == "antennas":
        help = TERMS["Receive antennas"]
        return st.number_input("Antennas", 1, MAX_ANTENNAS, default, help=help, **kept)
    if name == "rice_factor":
        help = TERMS["Rice factor"]
        return st.number_input("Rice factor", 0.0, _MOST_RICE_FACTOR, default, 1.0, "%g", help=help, **kept)
    return st.number_input(name.replace("_", " ").capitalize(), value=default, **kept)


def parameters_input(channel: AnyChannel, prefix: str = "") -> AnyChannel:
    """A control for each of a channel's parameters, side by side. Returns the channel so set."""
    values = {}
    for name, column in zip(sorted(channel.settings)[::-1], st.columns(len(channel.settings)), strict=True):
        with column:
            values[name] = _parameter(name, channel.settings[name], prefix + name)
    usual = {name: values.pop(name) for name in ("rice_factor", "antennas") if name in values}
    if values and isinstance(channel, ScmaChannel):
        channel = replace(channel, fading=replace(channel.fading, **values))
    elif values:
        channel = replace(channel, **values)
    return channel.with_settings(**usual)


def channel_input(
    channels: Mapping[str, Any] = CHANNELS,
    default: str = "rayleigh",
    label: str = "Channel",
    prefix: str = "",
) -> Any:
    """One of `channels` (CHANNELS, SCMA_CHANNELS or some of either), with its parameters set.

    The address holds `channel`, `rice_factor` and `antennas`, each after `prefix`. It may give the channel
    by its title or by its name.
    """
    key, titled = f"{prefix}channel", {channel.title: channel for channel in channels.values()}
    kept = _own_value(key, channels[default].title, (*titled, default))
    if (name := st.query_params.get(key, "")) in channels and name not in titled:
        with suppress(StreamlitAPIException):  # raised once the control exists, and then it has a value
            st.query_params[key] = channels[name].title
            st.rerun()
    help = "\n\n".join(f"**{title}.** {channel.description}" for title, channel in titled.items())
    first = list(titled).index(channels[default].title)
    title = st.selectbox(label, list(titled), first, help=help, **kept)
    return parameters_input(titled[title], prefix)


def channel_controls(channel: Channel | ScmaChannel, prefix: str = "") -> dict[str, Any]:
    """The values that make `channel_input` show this channel, for `shelf.send` and `actions`."""
    return {prefix + name: value for name, value in ({"channel": channel.title} | channel.settings).items()}


def code_input() -> tuple[float | None, int]:
    """The rate of the 5G code, which is None without a code, and the information bits in a block.

    The address holds `code_rate`, as a fraction or a decimal, and `block`.
    """
    held = st.session_state.get("code_rate", NO_CODE)
    if not held or not isinstance(held, str):
        st.session_state["code_rate"] = f"{held:g}" if held else NO_CODE
    left, right = st.columns(2)
    rates = [NO_CODE, *COMMON_RATES]
    text = left.selectbox("Code rate", rates, accept_new_options=True, **linked("code_rate", "Code rate"))
    uncoded = text in (NO_CODE, None)
    block = right.number_input(
        "Block length", *BLOCK_RANGE, DEFAULT_BLOCK, 8, disabled=uncoded, **linked("block", "Block length")
    )
    return None if uncoded else parse_rate(text), block

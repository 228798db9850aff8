"""The controls of a link: whatever channels `core.channels` lists, with their parameters, and the code."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from core.channels import CHANNELS, Channel, ScmaChannel
from core.channels.channel import MAX_ANTENNAS
from core.channels.coding import BLOCK_RANGE, DEFAULT_BLOCK
from core.links.code.rules import COMMON_RATES
from core.model.ranges import parse_rate
from pages.widgets.controls import linked, listed_input

AnyChannel = TypeVar("AnyChannel", Channel, ScmaChannel)

NO_CODE = "No code"
_MOST_RICE_FACTOR = 1e6


def _keep_apart(key: str, default: Any, meaning: object) -> None:
    """Keeps a control's value apart from that of a control with the same key and another meaning.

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


def _parameter(name: str, default: Any, key: str) -> Any:
    _keep_apart(key, default, default)
    if name == "antennas":
        return st.number_input("Antennas", 1, MAX_ANTENNAS, default, **linked(key, "Receive antennas"))
    if name == "rice_factor":
        return st.number_input(
            "Rice factor", 0.0, _MOST_RICE_FACTOR, default, 1.0, "%g", **linked(key, "Rice factor")
        )
    return st.number_input(name.replace("_", " ").capitalize(), value=default, key=key, bind="query-params")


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
    key = f"{prefix}channel"
    _keep_apart(key, channels[default].title, (*channels, default))
    return parameters_input(listed_input(label, channels, key, default), prefix)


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

"""The controls of a channel. They offer whatever `core.channels` lists, each with its own parameters."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from core.channels import CHANNELS, Channel, ScmaChannel
from core.channels.channel import MAX_ANTENNAS
from pages.terms import TERMS

AnyChannel = TypeVar("AnyChannel", Channel, ScmaChannel)

_MOST_RICE_FACTOR = 1e6


def _parameter(name: str, default: Any, key: str) -> Any:
    linked: dict[str, Any] = {"key": key, "bind": "query-params"}
    if name == "antennas":
        help = TERMS["Receive antennas"]
        return st.number_input("Receive antennas", 1, MAX_ANTENNAS, default, help=help, **linked)
    if name == "rice_factor":
        help = TERMS["Rice factor"]
        return st.number_input("Rice factor", 0.0, _MOST_RICE_FACTOR, default, 1.0, "%g", help=help, **linked)
    return st.number_input(name.replace("_", " ").capitalize(), value=default, **linked)


def parameters_input(channel: AnyChannel, prefix: str = "") -> AnyChannel:
    """A control for each of a channel's parameters, side by side. Returns the channel so set."""
    with st.container(horizontal=True):
        values = {name: _parameter(name, value, prefix + name) for name, value in channel.settings.items()}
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
    if (name := st.query_params.get(key)) in channels and name not in titled:
        st.session_state[key] = channels[name].title
    help = "\n\n".join(f"**{title}.** {channel.description}" for title, channel in titled.items())
    first = list(titled).index(channels[default].title)
    title = st.selectbox(label, list(titled), first, key=key, bind="query-params", help=help)
    return parameters_input(titled[title], prefix)


def channel_controls(channel: Channel | ScmaChannel, prefix: str = "") -> dict[str, Any]:
    """The values that make `channel_input` show this channel, for `shelf.send` and `actions`."""
    return {prefix + name: value for name, value in ({"channel": channel.title} | channel.settings).items()}

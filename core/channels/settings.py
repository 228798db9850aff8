"""The one description of a link, and the channel objects that it stands for."""

import dataclasses
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from core.channels.awgn import Awgn, ScmaAwgn
from core.channels.catalogue import CHANNELS, all_channels, scma_channels
from core.channels.channel import Channel
from core.channels.coding import Coding
from core.channels.scma import ScmaChannel
from core.model.errors import InputError, check_choice
from core.model.parameters import Parameter, changed_words, meaningful, parameters_of, settings_of, unreplaced


def link_parameters(channels: Iterable[Channel | ScmaChannel] | None = None) -> tuple[Parameter, ...]:
    """The parameters of these channels, by default of all that are listed, and then those of the code."""
    found: dict[str, Parameter] = {}
    for channel in all_channels().values() if channels is None else channels:
        found |= {own.name: own for own in channel.parameters if own.name not in found}
    return (*found.values(), *parameters_of(Coding))


def _with_settings(channel: Any, values: Mapping[str, Any]) -> Any:
    """None keeps a value. A setting that only other channels have may be 0, or its default choice."""
    own = {parameter.name for parameter in channel.parameters}
    for name in (name for name, value in values.items() if name not in own and value is not None):
        if name not in (known := {parameter.name: parameter for parameter in link_parameters()}):
            raise InputError(f"A link has no setting {name!r}; its settings are {', '.join(known)}.")
        if values[name] != (known[name].default if known[name].choices else 0):
            peers = scma_channels() if isinstance(channel, ScmaChannel) else all_channels()
            having = [other for other in peers if name in (p.name for p in peers[other].parameters)]
            law = channel.fading if isinstance(channel, ScmaChannel) else channel
            lack = f"{channel.title} has no {known[name].subject.removeprefix('The ')}, so it cannot be"
            why = (
                law.refusal(known[name], values[name]) if hasattr(Channel, name) else f"{lack} {values[name]}"
            )
            listed = " or ".join(filter(None, [", ".join(having[:-1]), *having[-1:]]))
            raise InputError(f"{why}; choose the channel {listed}.")
    changes = {name: value for name, value in values.items() if name in own and value is not None}
    return channel.with_settings(**changes) if changes else channel


@dataclass(frozen=True, init=False, repr=False)
class LinkSettings:
    """What a signal meets on its way: a channel with its settings, and a code or none.

    Each setting reads back as an attribute, which is None on a link that does not have it.

    Parameters
    ----------
    channel : "awgn", "rayleigh" or "rician" for one user; "awgn", "uplink" or "downlink" for SCMA.
    **values : the flags of `conlab ber`, with _ in place of -, such as `antennas=2` or `code_rate=1/2`.
        `parameters` gives the range and the unit of each. They become the `model` and the `coding`.

    >>> link = LinkSettings("rician", rice_factor=5, antennas=2, code_rate=1 / 2)
    >>> link.label
    'Rician fading, Rice factor 5, 2 antennas, code rate 1/2'
    >>> link.replace(channel="awgn").to_query()
    {'channel': 'awgn', 'antennas': '2', 'code_rate': '1/2'}
    >>> LinkSettings.from_json(link.to_json()) == link
    True
    """

    model: Channel | ScmaChannel
    coding: Coding

    def __init__(self, channel: "str | Channel | ScmaChannel" = "rayleigh", **values: Any) -> None:
        if not isinstance(channel, Channel | ScmaChannel):
            check_choice("The channel", channel, all_channels())
            channel = all_channels()[channel]
        given = {name: value for name, value in values.items() if value is not None}
        coding = {own.name: given.pop(own.name) for own in parameters_of(Coding) if own.name in given}
        model = _with_settings(channel, given)
        vars(self).update(model=model.fading if type(model) is ScmaAwgn else model, coding=Coding(**coding))
        declared = {own.name: own for own in self.parameters}
        for name, own in declared.items():
            if values.get(name) is not None and name not in self.settings:
                needed = declared[own.needs]
                others = [choice for choice in needed.choices if choice != needed.default]
                setting = f"{needed.flag} {others[0]}" if len(others) == 1 else needed.flag
                raise InputError(f"{own.subject} has no meaning unless you also set {setting}.")

    def __getattr__(self, name: str) -> Any:
        known = link_parameters([self.model, *all_channels().values()]) if "model" in vars(self) else ()
        if name not in (own.name for own in known):
            raise AttributeError(f"A link has no setting {name!r}.")
        return self.settings.get(name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(own.name for own in self.parameters)]

    def __repr__(self) -> str:
        values = "".join(f", {name}={value!r}" for name, value in self.changed.items())
        return f"LinkSettings({self.channel!r}{values})"

    @property
    def channel(self) -> str:
        """The name of the channel."""
        return self.model.name

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        """What can be set on this link, with the defaults of the channel as it is listed."""
        listed = all_channels().get(self.channel, self.model).settings
        return tuple(
            dataclasses.replace(own, default=listed.get(own.name, own.default))
            for own in link_parameters([self.model])
        )

    @property
    def settings(self) -> dict[str, Any]:
        """The value of each parameter that has a meaning on this link."""
        return self.model.settings | settings_of(self.coding)

    @property
    def changed(self) -> dict[str, Any]:
        """Those of `settings` that are not at their defaults, and that no other setting decides."""
        values = unreplaced(self.parameters, self.settings)
        return {p.name: values[p.name] for p in self.parameters if values.get(p.name, p.default) != p.default}

    @property
    def label(self) -> str:
        """The link in one line of words."""
        return ", ".join([self.model.label, *changed_words(self.coding)])

    def replace(self, **changes: Any) -> "LinkSettings":
        """A copy with changes; None restores a default. Settings that lose their meaning are dropped."""
        base = LinkSettings(changes.pop("channel", all_channels().get(self.channel, self.model)))
        kept = unreplaced(base.parameters, meaningful(base.parameters, self.changed | changes))
        return LinkSettings(base.model, **kept | changes)

    def as_dict(self) -> dict[str, Any]:
        """The keywords that make this link again, in values that JSON can hold."""
        return {"channel": self.channel} | self.settings

    @classmethod
    def from_stored(cls, values: Mapping[str, Any]) -> "LinkSettings":
        """The link of a stored run or recipe. A line of sight that it does not call own was shared.

        >>> LinkSettings.from_stored({"channel": "uplink", "rice_factor": 5}).line_of_sight
        'shared'
        """
        link = cls(**values)
        unnamed = link.line_of_sight and values.get("line_of_sight") is None
        return link.replace(line_of_sight="shared") if unnamed else link

    def to_json(self) -> str:
        return json.dumps(self.as_dict())

    @classmethod
    def from_json(cls, text: str) -> "LinkSettings":
        try:
            return cls(**json.loads(text))
        except (TypeError, json.JSONDecodeError):
            raise InputError(f"A link in JSON must be an object of its settings, not {text!r:.60}.") from None

    def to_query(self, prefix: str = "") -> dict[str, str]:
        """The channel and the changed settings as the parameters of an address, each name after `prefix`."""
        changed = self.changed
        texts = {own.name: own.text(changed[own.name]) for own in self.parameters if own.name in changed}
        return {prefix + name: text for name, text in ({"channel": self.channel} | texts).items()}

    @classmethod
    def from_query(
        cls,
        query: Mapping[str, str],
        prefix: str = "",
        channel: str = "rayleigh",
        refused: Callable[[InputError], object] | None = None,
    ) -> "LinkSettings":
        """The link that an address names. Other parameters of the address are ignored.

        The address may give the channel by its name or its title, and otherwise it is `channel`. A value that
        cannot be used raises InputError; or the error goes to `refused`, and the default takes its place.
        """
        names = {listed.title: name for name, listed in all_channels().items()}

        def attempt(link: LinkSettings, name: str, read: Callable[[str], Any]) -> LinkSettings:
            text = query.get(prefix + name)
            try:
                return link.replace(**{name: read(text)}) if text else link
            except InputError as error:
                if refused is None:
                    raise
                refused(error)
                return link

        link = attempt(cls(channel), "channel", lambda text: names.get(text, text))
        for own in link.parameters:
            if not own.needs or own.needs in link.changed:
                link = attempt(link, own.name, own.parse)
        return link


AnyChannel = str | Channel | ScmaChannel | LinkSettings


def as_link(channel: AnyChannel, **values: Any) -> LinkSettings:
    """The link of a name, a channel object or a link. A value of None keeps the link's own."""
    values = {name: value for name, value in values.items() if value is not None}
    if isinstance(channel, LinkSettings):
        return channel.replace(**values) if values else channel
    return LinkSettings(channel, **values)


def as_channel(channel: AnyChannel, **values: Any) -> Channel:
    """One user's channel. A value of None keeps the channel's own.

    >>> as_channel("rician", rice_factor=3, antennas=2).label
    'Rician fading, Rice factor 3, 2 antennas'
    """
    model = channel.model if isinstance(channel, LinkSettings) else channel
    if not isinstance(model, Channel):
        name = model.name if isinstance(model, ScmaChannel) and model.name not in CHANNELS else model
        check_choice("The channel", name, CHANNELS)
        model = CHANNELS[str(name)]
    return _with_settings(model, values)


def as_scma_channel(channel: AnyChannel, **values: Any) -> ScmaChannel:
    """The channel of an SCMA system. A value of None keeps the channel's own.

    >>> as_scma_channel("uplink", rice_factor=3).label
    'Uplink, Rician fading, Rice factor 3'
    """
    model = channel.model if isinstance(channel, LinkSettings) else channel
    model = ScmaAwgn(model) if isinstance(model, Awgn) else model
    if not isinstance(model, ScmaChannel):
        name = model.name if isinstance(model, Channel) else model
        check_choice("The channel", name, scma_channels())
        model = scma_channels()[name]
    return _with_settings(model, values)

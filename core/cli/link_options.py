"""The options that describe a link, made from the parameters of the channels that are listed."""

from collections.abc import Callable, Mapping
from typing import Any

import click
from click.core import ParameterSource

from core.channels import link_parameters
from core.model.parameters import Parameter

_PREFIX = "link_"  # keeps a channel's own parameter, such as m, apart from the command's


class LinkCommand(click.Command):
    """A command with `--channel` and an option for each parameter of a link.

    Its function gets `link_values`, the keywords of `LinkSettings` that the user gave, with the default
    channel if there is one.

    Parameters
    ----------
    arguments, more : those of `click.Command`.
    channels : gives the channels to offer, by name. It is called whenever the options are needed.
    defaults : the default of "channel", and any other default that the command applies itself.
    without : the options to leave out, by their keywords.
    read : makes a value from a parameter and the text of its option.
    """

    _offered: Mapping[str, Any]

    def __init__(
        self,
        *arguments: Any,
        channels: Callable[[], Mapping[str, Any]],
        defaults: Mapping[str, Any] | None = None,
        without: tuple[str, ...] = (),
        read: Callable[[Parameter, str], Any] = Parameter.parse,
        **more: Any,
    ) -> None:
        super().__init__(*arguments, **more)
        self._channels, self._defaults, self._without, self._read = channels, defaults or {}, without, read

    def _option(self, own: Parameter) -> click.Option:
        listed = {name: channel.settings for name, channel in self._channels().items()}
        having = [name for name, channel in self._channels().items() if own in channel.parameters]
        values = dict.fromkeys(own.text(listed[name].get(own.name, own.default)) for name in having)
        default = self._defaults.get(own.name)
        shown = own.default if default is None else default
        only = f" For {', '.join(having)}." if 0 < len(having) < len(listed) else ""
        if shown is not None:
            only += f"  [default: {' or '.join(values) if values and default is None else own.text(shown)}]"
        return click.Option(
            [own.flag, _PREFIX + own.name],
            type=click.Choice(list(own.choices)) if own.choices else str,
            default=default,
            show_default=False,
            metavar=None if own.choices else "NUMBER",
            help=own.help + only,
            callback=lambda _context, _option, text: None if text is None else self._read(own, text),
        )

    @property
    def params(self) -> list[click.Parameter]:
        """The command's own options and the link's. They are made anew when the list of channels changes."""
        if (channels := self._channels()) != self._offered:
            channel = click.Option(
                ["--channel", _PREFIX + "channel"],
                type=click.Choice(list(channels)),
                default=self._defaults.get("channel"),
                show_default=True,
                help="What the signal meets on its way.",
            )
            made = [channel, *map(self._option, link_parameters(channels.values()))]
            kept = [option for option in made if str(option.name).removeprefix(_PREFIX) not in self._without]
            self._offered, self._all = channels, self._own + kept
        return self._all

    @params.setter
    def params(self, own: list[click.Parameter]) -> None:
        self._own, self._offered = own, {}

    def invoke(self, ctx: click.Context) -> Any:
        values = {}
        for key in [key for key in ctx.params if key.startswith(_PREFIX)]:
            name, value = key.removeprefix(_PREFIX), ctx.params.pop(key)
            typed = ctx.get_parameter_source(key) != ParameterSource.DEFAULT
            if value is not None and (typed or name == "channel"):
                values[name] = value
        ctx.params["link_values"] = values
        return super().invoke(ctx)

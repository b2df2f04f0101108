"""An animation as SVG that moves by itself, with no script."""

from collections.abc import Iterable

import numpy as np
from markupsafe import Markup

from sismica.arrays import Floats
from sismica.report.document import Animation
from sismica.report.figures.style import COLOURS, INK
from sismica.units import Display

_WIDTH, _TALLEST, _MARGIN = 640, 330, 26  # pixels


def to_svg(animation: Animation, display: Display) -> Markup:
    points = np.concatenate(
        [line.reshape(-1, 2) for _, lines in animation.drawings for line in lines]
    )
    low, high = points.min(axis=0), points.max(axis=0)
    scale = min((_WIDTH - 2 * _MARGIN) / (high[0] - low[0]), _TALLEST / (high[1] - low[1]))
    height, frames = round(scale * (high[1] - low[1])) + 2 * _MARGIN, len(animation.flashes)
    ground = height - _MARGIN

    def pixels(xy: Floats) -> Floats:
        return np.stack(
            [
                _WIDTH / 2 + scale * (xy[..., 0] - (low[0] + high[0]) / 2),
                ground - scale * (xy[..., 1] - low[1]),
            ],
            axis=-1,
        )

    def moving(tag: str, style: str, **attributes: Iterable[str]) -> Markup:
        listed = {name: list(values) for name, values in attributes.items()}
        now = " ".join(f'{name}="{values[animation.still]}"' for name, values in listed.items())
        timing = f'dur="{frames * animation.interval:.2f}s" repeatCount="indefinite"'
        changes = "".join(
            f'<animate attributeName="{name}" {timing} values="{";".join(values)}"/>'
            for name, values in listed.items()
        )
        # A printer would catch the moving copy at any instant.
        still = f'<{tag} class="still" {style} {now}/>'
        return Markup(f'{still}<{tag} class="moving" {style} {now}>{changes}</{tag}>')

    parts = [Markup(f'<path d="M0 {ground}H{_WIDTH}" stroke="{INK}"/>')]
    for (name, lines), colour in zip(animation.drawings, COLOURS, strict=False):
        drawn = [pixels(line) for line in lines]
        paths = (
            "".join("M" + " ".join(f"{x:.1f} {y:.0f}" for x, y in line[frame]) for line in drawn)
            for frame in range(frames)
        )
        parts.append(moving("path", f'fill="none" stroke="{colour}" stroke-width="2"', d=paths))
        middle = np.mean([line[..., 0].mean() for line in drawn])
        label = Markup(
            '<text x="{:.0f}" y="{}" text-anchor="middle" font-size="12" fill="{}">{}</text>'
        )
        parts.append(label.format(middle, ground + 17, colour, display(name)))
    for place in np.moveaxis(animation.flashes, 1, 0):
        if place[:, 2].any():
            xy = pixels(place[:, :2])
            style = f'cy="{xy[0, 1]:.0f}" r="7" fill="#f0b400" stroke="{INK}"'
            parts.append(
                moving(
                    "circle",
                    style,
                    cx=(f"{x:.1f}" for x in xy[:, 0]),
                    opacity=(f"{on:.0f}" for on in place[:, 2]),
                )
            )
    return (
        Markup(f'<svg width="{_WIDTH}" height="{height}" viewBox="0 0 {_WIDTH} {height}">')
        + Markup().join(parts)
        + Markup("</svg>")
    )

"""Draws modal-layout.png: python3 docs/images/modal-layout.py."""
from pathlib import Path
from typing import Any, Sequence, Tuple

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

# Each mode is written as its degree along x and along y.
ORDERS = {"Tensor,\nX Fastest": "00 10 20 01 11 21 02 12 22",
          "Tensor,\nLast Axis Fastest": "00 01 02 10 11 12 20 21 22",
          "Tensor,\nBy Total Degree": "00 10 01 11 20 02 21 12 22",
          "Total Degree": "00 10 01 11 20 02",
          "Serendipity": "00 10 01 11 20 02 21 12"}
BLUE, ORANGE, YELLOW = "#cfe2f3", "#fbdcc0", "#fff2b3"

figure = Figure(figsize=(10, 5.3))
axes = figure.add_axes((0, 0, 1, 1), xlim=(-0.5, 26.5), ylim=(-1.5, 12.8), aspect=1)
axes.axis("off")


def label(x: float, y: float, text: str, **style: Any) -> None:
    style = {"ha": "center", "va": "center", "size": 11, **style}
    axes.text(x, y, text, **style)


def boxes(corner: Tuple[float, float], places: Sequence[Tuple[int, int]], texts: Sequence[object],
          colour: str, side: float = 1) -> None:
    for (i, j), text in zip(places, texts):
        x, y = corner[0] + side * i, corner[1] + side * j
        axes.add_patch(Rectangle((x, y), side, side, facecolor=colour, edgecolor="k"))
        label(x + side / 2, y + side / 2, str(text))


label(0, 12.2, "One tuple for each element, with x fastest", ha="left", weight="bold")
boxes((0.8, 8.4), [(i, j) for j in range(2) for i in range(3)], range(6), "white", 1.5)
boxes((0.8, 8.4), [(2, 1)], [5], YELLOW, 1.5)
label(3, 7.9, "x")
label(0.3, 9.9, "y")
axes.annotate("", (7.4, 10.65), (5.3, 10.65), arrowprops={"arrowstyle": "->"})
for component, colour in enumerate((BLUE, ORANGE)):
    left = 7.5 + 9 * component
    boxes((left, 10.15), [(i, 0) for i in range(9)],
          [f"$c_{{{mode}}}$" for mode in ORDERS["Tensor,\nX Fastest"].split()], colour)
    label(left + 4.5, 9.6, f"component {component}")
label(16.5, 8.3, r"In the element, a component is the sum of $c_{ab}\,P_a(\xi)\,P_b(\eta)$.")

label(0, 6.6, r"Where $c_{ab}$ stands among a component's numbers, by Space and TupleOrder",
      ha="left", weight="bold")
for column, (title, order) in enumerate(ORDERS.items()):
    left = 1.9 + 5.1 * column
    boxes((left, 1), [(int(mode[0]), int(mode[1])) for mode in order.split()], range(9), BLUE)
    label(left + 1.5, 5, title)
    for degree in range(3):
        label(left + degree + 0.5, 0.55, str(degree), color="0.4")
        label(left - 0.35, degree + 1.5, str(degree), color="0.4")
    label(left + 1.5, -0.2, "a")
    label(left - 0.95, 2.5, "b")
figure.savefig(Path(__file__).with_suffix(".png"), dpi=90, bbox_inches="tight")

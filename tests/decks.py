"""Read the numbers off a lecture's slides."""

import re
from pathlib import Path

import numpy as np

SLIDES = Path(__file__).parents[1] / "book/_slides"
NUMBER = r"(-?\d+(?:,\d{3})*(?:\.\d+)?)"


class Deck:
    def __init__(self, text):
        self.text = " ".join(text.replace("−", "-").split())

    @classmethod
    def of_lecture(cls, number):
        return cls((SLIDES / f"lecture-{number}.md").read_text("utf-8"))

    def numbers(self, passage):
        """As printed, at each # of the passage. A … stands for any words in between."""
        pattern = (
            re.escape(re.sub(" ?… ?", "…", passage)).replace(r"\#", NUMBER).replace("…", ".*?")
        )
        found = re.search(pattern, self.text)
        assert found, f"No slide says: {passage}"
        return [number.replace(",", "") for number in found.groups()]

    def read(self, passage):
        """The numbers of a question, to compute its answer from."""
        return [float(number) for number in self.numbers(passage)]

    def says(self, passage, *values):
        """Each value, rounded as the slide rounds it, stands at its # of the passage."""
        printed = self.numbers(passage)
        for text, value in zip(printed, np.hstack(values), strict=True):
            half_a_digit = 0.5 * 10.0 ** -len(text.partition(".")[2])
            assert abs(float(text) - value) <= half_a_digit + 1e-9, (passage, text, value)

"""What the notebook shows of its computer experiments."""

from collections.abc import Sequence

import pandas as pd

from paper_repro.fitting.experiment import Experiment
from paper_repro.report.notebook import Notebook
from paper_repro.sections.own_data import emulator_figures as figures

TEST_POINTS = 1000


def show_design(paper: Notebook, experiment: Experiment) -> None:
    name, runs = experiment.simulator.name, experiment.runs.size
    paper.figure(
        figures.design(experiment),
        "experiment",
        f"Left: the {name} function, its {runs} runs, and a cut that passes through none of them. "
        "Right: the emulator by cross-validation along that cut, with its 95% band.",
        alt=f"Left, a contour map of the {name} function under a square grid of {runs} runs. "
        "Right, the simulator along a horizontal cut, with the emulator and a band around it.",
    )


def show_errors(paper: Notebook, experiment: Experiment) -> None:
    paper.figure(
        figures.errors(experiment),
        "experiment-errors",
        "Each method's error along the cut, and the band that should hold it. The vertical "
        "scales differ.",
        alt="Two panels, for maximum likelihood and for cross-validation. Each has the error along "
        "the cut, the error of the spline, and the method's 95% band around zero.",
    )


def show_scores(paper: Notebook, experiments: Sequence[Experiment]) -> None:
    rows = []
    for experiment in experiments:
        simulator = experiment.simulator
        label = f"{simulator.name}, {' × '.join(map(str, experiment.runs.shape))}"
        points = simulator.random_points(TEST_POINTS, paper.settings.seed)
        scores = experiment.scores(points)
        for method, description in figures.NAMES.items():
            score = scores[method]
            name, error, _, coverage = score.row(description)
            stated = score.stated_error
            ratio = "" if stated is None else f"{stated / score.rms_error:,.1f}"
            rows.append((label, name, error, ratio, coverage))
            label = ""
    paper.table(
        ["Simulator", "Method", "Error", "Stated ÷ actual error", "Coverage of 95% intervals"],
        rows,
        f"Root-mean-square errors at {TEST_POINTS:,} random inputs, against the simulator itself.",
    )


def show_sensitivity(paper: Notebook, indices: pd.DataFrame) -> None:
    shares = [f"{name}, {a:.2f} and {b:.2f}" for name, a, b in indices.itertuples()]
    paper.figure(
        figures.sobol_indices(indices),
        "experiment-sensitivity",
        "Sobol indices of the emulator, for inputs that are uniform over the design.",
        alt=f"Two bars for each input, its first-order and its total index: {'; '.join(shares)}.",
    )

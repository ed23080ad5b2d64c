"""Pawlak's parameter study: the generations that the evolution program needs to reach a peak."""

from statistics import mean, median, stdev

from scipy import stats

from benchmarks.reproduce.lab import Lab, Row, column, show, where

_PEAK = 42
_MOST_GENERATIONS = 3000
_GAMMAS = {0.01: 531, 10: 532, 30: 391, 50: 500, 70: 426, 90: 431}
_GAMMAS |= {110: 475, 130: 553, 200: 582, 250: 516, 300: 628}
_GAMMAS |= {1600: None, 16_000: None}  # 30 and 300, scaled by our sum of squares over the paper's
_UNSELECTED = {"selection": "none"}
_VARIANTS = {
    "step 0.02, 5 pairs": {"mutation": "step", "mutation_rate": 0.02, "pairs": 5},
    "shift 0.005, 10 pairs": {"mutation_rate": 0.005},
    "shift 0.01, 10 pairs": {},
    "shift 0.02, 10 pairs": {"mutation_rate": 0.02},
    "shift 0.01, 5 pairs": {"pairs": 5},
    "shift 0.01, 20 pairs": {"pairs": 20},
}


def reproduce(lab: Lab) -> None:
    configs = {f"gamma {gamma}": {"gamma": gamma} for gamma in _GAMMAS}
    configs |= {name: _UNSELECTED | changes for name, changes in _VARIANTS.items()}
    runs = lab.campaign(
        "study",
        "levelling",
        lab.data / "project/network-266",
        seeds="1-10",
        generations=_MOST_GENERATIONS,
        settings={"target_peak": _PEAK, "epoch_generations": 10, "lag": 1},
        configs={name: {"preset": "evolution-program"} | own for name, own in configs.items()},
    )
    header = ("Our mean", "Our median", "Of 10 runs, reached")
    show(("Without selection", *header), [(name, *_figures(runs, name)) for name in _VARIANTS])
    rows = [
        (gamma, paper or "", *_figures(runs, f"gamma {gamma}")) for gamma, paper in _GAMMAS.items()
    ]
    show(("Gamma", "Paper's mean", *header), rows)
    _test(runs, "the shifts", [name for name in _VARIANTS if name.startswith("shift")])
    _test(runs, "the paper's gammas", [f"gamma {gamma}" for gamma in _GAMMAS if _GAMMAS[gamma]])


def _test(runs: list[Row], title: str, configs: list[str]) -> None:
    samples = [column(where(runs, config=config), "generations") for config in configs]
    spread = mean(stdev(sample) / mean(sample) for sample in samples)
    p = stats.kruskal(*samples).pvalue
    print(f"Among {title}: Kruskal-Wallis p = {p:.2g}; a run deviates by {spread:.0%}.\n")


def _figures(runs: list[Row], config: str) -> tuple[str, str, int]:
    own = where(runs, config=config)
    generations = column(own, "generations")
    return f"{mean(generations):.0f}", f"{median(generations):.0f}", len(where(own, stopped="goal"))

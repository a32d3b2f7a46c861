"""Processor time against the number of moments, on one thread."""

import time

import zernex
from common import METHODS, Array, Method, astronaut, gear, panels, print_table, save

ORDERS = 10, 20, 50, 100, 200, 300, 500
ALL_METHODS: dict[str, Method] = {**METHODS, "Algorithm 1": "edge_quadrature"}
# Algorithm 1 stops here, so that the whole experiment takes under a minute.
HIGHEST_QUADRATURE_ORDER = {"astronaut": 20, "gear": 300}


def measure(image: Array, order: int, method: Method) -> tuple[float, zernex.Moments]:
    """The milliseconds of the best call among those that start within 0.15 s, and its result."""
    times: list[float] = []
    while sum(times) < 0.15:
        start = time.process_time()
        moments = zernex.moments(image, order, method=method, threads=1)
        times.append(time.process_time() - start)
    return 1000 * min(times), moments


def run() -> None:
    images = {"astronaut": astronaut(), "gear": gear()}
    figure, axes = panels(1, len(images), 4.2, 3.4)
    table = []
    for panel, (name, image) in zip(axes[0], images.items(), strict=True):
        for label, method in ALL_METHODS.items():
            is_quadrature = method == "edge_quadrature"
            highest = HIGHEST_QUADRATURE_ORDER[name] if is_quadrature else max(ORDERS)
            orders = [order for order in ORDERS if order <= highest]
            times, results = zip(*(measure(image, order, method) for order in orders), strict=True)
            counts = [zernex.moment_count(order) for order in orders]
            panel.loglog(counts, times, "o-", label=label, markersize=4)

            not_run = [""] * (len(ORDERS) - len(orders))
            cells = [f"{each:,.{int(each < 100)}f}" for each in times]
            table.append([f"{name}, {label}, ms", *cells, *not_run])
            if is_quadrature:
                nodes = [f"{result.mean_nodes:.1f}" for result in results]
                table.append([f"{name}, nodes per edge", *nodes, *not_run])
        panel.set(title=name, xlabel="moments per channel", ylabel="processor time, ms")
        panel.legend()
    print_table(["order", *ORDERS], table)
    save(figure, "timing")

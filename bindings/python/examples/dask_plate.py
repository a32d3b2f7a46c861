"""Measures every cell on a plate of images, one image to a Dask task."""

import numpy as np
import zernex
from dask.distributed import Client, LocalCluster
from numpy.typing import NDArray


def load_well(well: int) -> tuple[NDArray[np.int_], NDArray[np.float64]]:
    """Draws labels and intensities. Read yours here, so that no pixels cross the network."""
    random = np.random.default_rng(well)
    rows, columns = np.mgrid[:256, :256]
    cell = 1 + rows // 32 * 8 + columns // 32
    radii = random.uniform(5, 15, (2, 65))[:, cell]
    inside = np.hypot((rows % 32 - 16) / radii[0], (columns % 32 - 16) / radii[1]) < 1
    return cell * inside, random.random((256, 256))


def measure(well: int) -> zernex.Batch:
    labels, intensities = load_well(well)
    # Dask already gives each core a task.
    return zernex.label_moments(labels, 9, intensities, threads=1)


def main() -> None:
    wells = range(12)
    with (
        LocalCluster(  # type: ignore[no-untyped-call]
            host="127.0.0.1", dashboard_address=None, n_workers=2, threads_per_worker=1
        ) as cluster,
        Client(cluster) as client,  # type: ignore[no-untyped-call]
    ):
        batches = client.gather(client.map(measure, wells))

    table = np.vstack([batch.features("invariant") for batch in batches])
    alone = np.vstack([measure(well).features("invariant") for well in wells])
    print(f"{table.shape[0]} cells with {table.shape[1]} features each")
    print(f"largest difference from one process: {np.abs(table - alone).max():.1e}")


if __name__ == "__main__":
    main()

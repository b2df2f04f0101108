import pytest

import sismica


@pytest.fixture
def listing():
    """Run an inventory without its slow calculations, unless they are asked for."""
    quick = {"rating": False, "loss": False}
    return lambda path, **options: sismica.inventory(path, **quick | options)


@pytest.fixture
def table(tmp_path, listing):
    def reading(*lines, **options):
        (path := tmp_path / "censo.csv").write_text("\n".join(lines), encoding="utf-8")
        return listing(path, **options)

    return reading

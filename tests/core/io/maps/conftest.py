import pytest

from tests.core.io.maps.drawing import geojson


@pytest.fixture
def drawn(files):
    """Loads features as GeoJSON."""
    return lambda *features, **keys: files.load("map.geojson", geojson(features), **keys)

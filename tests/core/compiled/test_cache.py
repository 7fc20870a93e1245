import pytest

from core.compiled.cache import compiled_modules, fingerprint
from core.compiled.jit import KERNELS


@pytest.mark.parametrize(
    ("edited", "matters"), [("deep/er/kernel.py", True), ("model/tolerances.py", True), ("driver.py", False)]
)
def test_an_edit_of_a_kernel_or_its_constants_gets_a_new_cache(edited, matters, tmp_path):
    sources = {
        "deep/er/kernel.py": "\nfrom core.model.tolerances import TIE\n\n@kernel\ndef tie():\n    return TIE\n",
        "model/tolerances.py": "TIE = 1\n",
        "driver.py": "from core.deep.er.kernel import tie\n",
    }
    for name, text in sources.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    before = fingerprint([tmp_path / "deep/er/kernel.py"], tmp_path)
    (tmp_path / edited).write_text(sources[edited] + "# edited\n")
    assert (fingerprint([tmp_path / "deep/er/kernel.py"], tmp_path) != before) == matters


def test_every_kernel_is_in_a_module_that_the_cache_knows():
    assert KERNELS and {kernel.__module__ for kernel in KERNELS} <= set(compiled_modules())

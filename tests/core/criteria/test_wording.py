from core.criteria.wording import above, below, reliability_below


def test_a_figure_has_few_digits_and_stays_beyond_its_limit():
    assert [above(figure) for figure in (3.50000123, 0.1 + 0.2, 123456.7, 6)] == ["3.501", "0.3", "123457", "6"]
    assert [below(figure) for figure in (0.99999987, 2 / 3, 0)] == ["0.9999", "0.6666", "0"]


def test_a_reliability_keeps_digits_after_its_nines():
    assert reliability_below(1, 1.2345678e-14) == "0.99999999999998765"
    assert reliability_below(0.123456, 0.876544) == "0.1234"


def test_a_tiny_figure_is_written_with_an_exponent():
    assert (below(1.5e-7), below(1.5e-8), reliability_below(1.5e-30, 1)) == ("0.00000015", "1.5e-8", "1.5e-30")

from random import Random

from dbd.logic._names import Names


def test_names_agree_with_a_dictionary():
    """Few letters and every length, so that spellings share heads and tails on both sides of each key layout."""
    random, names, numbers = Random(0), Names(), {}
    for _ in range(60_000):
        spelling = "".join(random.choices("ab", weights=[6, 1], k=random.randint(1, 30)))
        assert names.find(spelling) == numbers.get(spelling)
        assert names.intern(spelling) == numbers.setdefault(spelling, len(numbers))
    assert [names.spelling(constant) for constant in range(len(names))] == list(numbers)

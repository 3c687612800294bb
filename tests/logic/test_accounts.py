"""What a timeout says of the dearest axiom."""

from dbd.datalog._relation import Relation
from dbd.logic.accounts import Account
from dbd.logic.formulas import TRUE
from dbd.logic.problem import Statement


def test_rows_that_are_gone_do_not_count():
    account, kept = Account(Statement("rule", "axiom", TRUE)), Relation(1)
    for cell in range(7):
        kept.add_row([cell])
    for relation in (kept, kept, Relation(1)):
        account.count_rows_of(relation)
    del relation
    assert "7 rows" in str(account)

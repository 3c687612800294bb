LISTING = """Package: shop
Depends: libc (>= 2), postfix | sendmail:any

Package: libc

Package: postfix
Conflicts: mail, libc (<< 1)

Package: exim
Provides: mail (= 1)
"""


def test_a_clash_through_a_dependency_is_proved_and_checked(run_script):
    run = run_script("measure_packages.py", "shop", "exim", stdin=LISTING)
    assert run.stdout.startswith("4 packages, 11 rows. verified: a refutation"), run.stderr
    assert run.stdout.count("| `dbd") == 4

# dbd for StarExec-ARC, which takes all of /artifacts and starts run_system. See docs/guides/competitions.md.
FROM ubuntu-arc
ADD dbd.tgz /artifacts/

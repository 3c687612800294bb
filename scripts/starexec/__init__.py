"""The StarExec package: `build` makes it, and `package/` holds the files that go into it as they are."""

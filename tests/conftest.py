def pytest_addoption(parser):
    parser.addoption("--few-seeds", action="store_true",
                     help="run only the first seeds of each random test, for slow builds")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--few-seeds"):
        items[:] = [item for item in items
                    if not hasattr(item, "callspec") or item.callspec.params.get("seed", 0) < 3]

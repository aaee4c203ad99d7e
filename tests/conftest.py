def pytest_addoption(parser):
    parser.addoption("--seeds", type=int,
                     help="run only this many seeds of each random test, for slow builds")


def pytest_collection_modifyitems(config, items):
    if most := config.getoption("--seeds"):
        items[:] = [item for item in items
                    if not hasattr(item, "callspec") or item.callspec.params.get("seed", 0) < most]

def importing():
    pass

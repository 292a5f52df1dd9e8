def towns():
    pass

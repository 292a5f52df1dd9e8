def learning():
    pass

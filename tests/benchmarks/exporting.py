def exporting():
    pass

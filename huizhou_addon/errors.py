"""What the project raises and warns with."""


class InputError(ValueError):
    """Bad input. The message is one line that names the file or object, and the cause."""


class BackendError(RuntimeError):
    """The requested sampler cannot run on this machine."""


class RuleWarning(UserWarning):
    """The best result that was found still breaks a rule."""


class LetteringWarning(UserWarning):
    """Words or a picture do not show as they were asked to: a font, a character or a place for them is missing."""

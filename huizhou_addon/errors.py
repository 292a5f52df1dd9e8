"""What the project raises and warns with."""


class InputError(ValueError):
    """Bad input. The message is one line that names the file or object, and the cause."""


class BackendError(RuntimeError):
    """The requested sampler cannot run on this machine."""


class RuleWarning(UserWarning):
    """The best result that was found still breaks a rule."""


class LetteringWarning(UserWarning):
    """A font or a character is missing, so the words are not written as they were asked to be."""

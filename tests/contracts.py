"""Contracts for import-linter, which `pyproject.toml` names."""

import sys
from graphlib import CycleError, TopologicalSorter

from importlinter import Contract, ContractCheck, fields, output


class StandardLibraryOnly(Contract):
    """A package imports itself and the standard library, and else only what is `optional`."""

    package = fields.StringField()
    optional = fields.ListField(subfield=fields.StringField())

    def check(self, graph, verbose):
        allowed = {self.package, *sys.stdlib_module_names}
        imports = {
            f"{module} -> {imported}"
            for module in graph.find_descendants(self.package) | {self.package}
            for imported in graph.find_modules_directly_imported_by(module)
            if imported.partition(".")[0] not in allowed
        }
        foreign = sorted(imports.difference(self.optional))
        return ContractCheck(kept=not foreign, metadata={"foreign": foreign})

    def render_broken_contract(self, check):
        for line in check.metadata["foreign"]:
            output.print_error(line)


class NoCircle(Contract):
    """The modules can be put in an order in which each imports only earlier ones."""

    def check(self, graph, verbose):
        imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
        try:
            TopologicalSorter(imports).prepare()
        except CycleError as error:
            return ContractCheck(kept=False, metadata={"circle": error.args[1]})
        return ContractCheck(kept=True)

    def render_broken_contract(self, check):
        output.print_error(" <- ".join(check.metadata["circle"]))

"""What import-linter's layers leave out: circles of files, and a case's private fields."""

import re
from graphlib import TopologicalSorter

import grimp
from cases import ROOT


def test_no_files_import_each_other_in_a_circle():
    graph = grimp.build_graph("hemflow", exclude_type_checking_imports=True, cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports)


def test_no_other_room_reads_the_private_fields_of_a_case():
    private = re.compile(r"(?<!self)(?<!hemflow)\._(values|fluid|layout|closures|sweep|draft)\b")
    sources = [path for path in (ROOT / "hemflow").rglob("*.py") if "_case" not in path.parts]
    assert sources
    assert not [path.name for path in sources if private.search(path.read_text("utf-8"))]

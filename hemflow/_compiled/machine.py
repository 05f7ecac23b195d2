"""This machine's processor, and the loading of code that was made for it."""

import ctypes
from collections.abc import Callable

import llvmlite
import llvmlite.binding as llvm

# Each takes a whole number, and then this many addresses.
ENTRIES = {"hemflow._compiled.batch.run_batch": 5, "hemflow._compiled.batch.run_bank": 3}


def _features() -> str:
    try:
        return llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on every system
        return ""


def description() -> str:
    """All that decides whether code made elsewhere can run here."""
    facts = llvm.get_process_triple(), llvm.get_host_cpu_name(), _features(), llvmlite.__version__
    return " ".join(facts)


def target_machine() -> llvm.TargetMachine:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(
        llvm.get_host_cpu_name(), _features(), 2, relocation, "jitdefault", jit=True
    )


def load(code: bytes) -> list[Callable[..., None]]:
    """The `ENTRIES` of an object file. They release Python's lock."""
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    addresses = {name: engine.get_function_address(name) for name in ENTRIES}
    if not all(addresses.values()):
        raise RuntimeError("the object file lacks an entry")
    engine.detach()  # so that the code lives as long as the process
    return [
        ctypes.CFUNCTYPE(None, ctypes.c_int64, *[ctypes.c_void_p] * count)(addresses[name])
        for name, count in ENTRIES.items()
    ]

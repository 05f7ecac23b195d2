"""This machine's processor, and the loading of code that was made for it."""

import ctypes
from collections.abc import Callable

import llvmlite
import llvmlite.binding as llvm

ENTRY = "hemflow._compiled.batch.run_batch"
Kernel = Callable[..., None]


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


def load(code: bytes) -> Kernel:
    """`batch.run_batch` from an object file. It takes addresses, and releases Python's lock."""
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    address = engine.get_function_address(ENTRY)
    if not address:
        raise RuntimeError("the object file has no entry")
    engine.detach()  # so that the code lives as long as the process
    return ctypes.CFUNCTYPE(None, ctypes.c_int64, *[ctypes.c_void_p] * 5)(address)

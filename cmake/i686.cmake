# Cross-compiles for 32-bit x86 with Debian's compiler.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR i686)
set(CMAKE_C_COMPILER i686-linux-gnu-gcc)
# Some x86-64 kernels do not run 32-bit programs.
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-i386)

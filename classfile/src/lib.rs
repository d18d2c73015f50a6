//! A JVM class-file assembler.

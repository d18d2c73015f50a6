; The part of `recorder.j` that ends the run: when the JVM shuts down, or when the time is up.

; The watchdog counts tenths of a second in local 1, but not while the program waits for input.
.method public run()V
    .catch java/lang/InterruptedException from Sleep to Slept using Interrupted
    iconst_0
    istore_1
    aload_0
    getfield whilejvm/Recorder/isWatchdog Z
    ifne Sleep
    ldc "ended"
    invokestatic whilejvm/Recorder/finish(Ljava/lang/String;)V
    return
Interrupted:
    pop
Sleep:
    ldc2_w 100
    invokestatic java/lang/Thread/sleep(J)V
Slept:
    invokestatic whilejvm/Input/isIdle()Z
    ifne Sleep
    iinc 1 1
    iload_1
    bipush 10
    idiv
    getstatic whilejvm/Recorder/MAX_SECONDS I
    if_icmplt Sleep
Stop:
    .catch all from Stop to Halt using Failed
    ldc "stopped"
    invokestatic whilejvm/Recorder/finish(Ljava/lang/String;)V
Halt:
    invokestatic java/lang/Runtime/getRuntime()Ljava/lang/Runtime;
    iconst_0
    invokevirtual java/lang/Runtime/halt(I)V
    return
Failed:
    pop
    goto Halt
.end method

; Adds the counts and the last event, which is of this kind, and writes the file.
.method private static synchronized finish(Ljava/lang/String;)V
    getstatic whilejvm/Recorder/hasFinished Z
    ifne Done
    iconst_1
    putstatic whilejvm/Recorder/hasFinished Z
    iconst_0
    putstatic whilejvm/Recorder/hasRoom Z
    ldc "counts"
    getstatic whilejvm/Recorder/hasOtherThreads Z
    i2l
    getstatic whilejvm/Recorder/counts [J
    invokestatic java/util/Arrays/toString([J)Ljava/lang/String;
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;JLjava/lang/String;)V
    getstatic whilejvm/Recorder/isUnwinding Z
    ifeq Write
    ldc "origin"
    getstatic whilejvm/Recorder/failureSite I
    getstatic whilejvm/Recorder/failureStep I
    i2l
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;IJ)V
    ldc "uncaught"
    lconst_0
    getstatic whilejvm/Recorder/failure Ljava/lang/Object;
    invokestatic whilejvm/Heap/text(Ljava/lang/Object;)Ljava/lang/String;
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;JLjava/lang/String;)V
Write:
    aload_0
    iconst_0
    lconst_0
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;IJ)V
    new java/io/FileWriter
    dup
    ldc "WHILEJVM_EVENTS"
    invokestatic java/lang/System/getenv(Ljava/lang/String;)Ljava/lang/String;
    invokespecial java/io/FileWriter/<init>(Ljava/lang/String;)V
    dup
    getstatic whilejvm/Recorder/events Ljava/lang/StringBuffer;
    invokevirtual java/io/Writer/append(Ljava/lang/CharSequence;)Ljava/io/Writer;
    pop
    invokevirtual java/io/Writer/close()V
Done:
    return
.end method

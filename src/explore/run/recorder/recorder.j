; What the probes call. It counts every instruction, and describes the first steps as lines of
; text, the events that `events.rs` lists. They go to a file when the JVM ends.
;
; The program's stack may overflow inside any call here. So an event is built first and added in
; one piece: it may be lost, but never torn.
.class public final whilejvm/Recorder
.super java/lang/Thread

; `support.rs` gives these their values.
.field private static final SITES I
.field private static final MAX_STEPS I
.field private static final MAX_EVENT_CHARS I
.field private static final MAX_SECONDS I

.field private static final events Ljava/lang/StringBuffer;
.field private static final counts [J
.field private static steps I
; Whether steps are still described. They are counted either way.
.field private static hasRoom Z
; The first thread to enter the class. Only its steps are described.
.field private static recorded Ljava/lang/Thread;
.field private static hasOtherThreads Z
.field private static calls I
.field private static latestSite I

; The latest exception, and the site and the number of the step that first threw it.
.field private static failure Ljava/lang/Object;
.field private static failureSite I
.field private static failureStep I
; Whether it has left a method, and no instruction has run since.
.field private static isUnwinding Z
.field private static hasFinished Z

; One thread of this class watches the time, and another runs when the JVM shuts down.
.field private final isWatchdog Z

.method private <init>(Z)V
    aload_0
    ldc "recorder"
    invokespecial java/lang/Thread/<init>(Ljava/lang/String;)V
    aload_0
    iload_1
    putfield whilejvm/Recorder/isWatchdog Z
    aload_0
    iconst_1
    invokevirtual java/lang/Thread/setDaemon(Z)V
    return
.end method

.method static <clinit>()V
    new java/lang/StringBuffer
    dup
    invokespecial java/lang/StringBuffer/<init>()V
    putstatic whilejvm/Recorder/events Ljava/lang/StringBuffer;
    getstatic whilejvm/Recorder/SITES I
    newarray long
    putstatic whilejvm/Recorder/counts [J
    iconst_1
    putstatic whilejvm/Recorder/hasRoom Z
    invokestatic whilejvm/Output/install()V
    invokestatic whilejvm/Input/install()V
    invokestatic whilejvm/Heap/forget()V
    invokestatic java/lang/Runtime/getRuntime()Ljava/lang/Runtime;
    new whilejvm/Recorder
    dup
    iconst_0
    invokespecial whilejvm/Recorder/<init>(Z)V
    invokevirtual java/lang/Runtime/addShutdownHook(Ljava/lang/Thread;)V
    new whilejvm/Recorder
    dup
    iconst_1
    invokespecial whilejvm/Recorder/<init>(Z)V
    invokevirtual java/lang/Thread/start()V
    return
.end method

; The program calls this first, only so that the initialiser above runs. A probe does as well.
.method public static begin()V
    return
.end method

.method static isRecording()Z
    getstatic whilejvm/Recorder/hasRoom Z
    ifeq No
    invokestatic java/lang/Thread/currentThread()Ljava/lang/Thread;
    getstatic whilejvm/Recorder/recorded Ljava/lang/Thread;
    if_acmpne No
    iconst_1
    ireturn
No:
    iconst_0
    ireturn
.end method

; Adds an event of this kind, with a number and a text.
.method static emit(Ljava/lang/String;JLjava/lang/String;)V
    getstatic whilejvm/Recorder/events Ljava/lang/StringBuffer;
    new java/lang/StringBuilder
    dup
    aload_0
    invokespecial java/lang/StringBuilder/<init>(Ljava/lang/String;)V
    bipush 32
    invokevirtual java/lang/StringBuilder/append(C)Ljava/lang/StringBuilder;
    lload_1
    invokevirtual java/lang/StringBuilder/append(J)Ljava/lang/StringBuilder;
    bipush 32
    invokevirtual java/lang/StringBuilder/append(C)Ljava/lang/StringBuilder;
    aload_3
    invokevirtual java/lang/StringBuilder/append(Ljava/lang/String;)Ljava/lang/StringBuilder;
    bipush 10
    invokevirtual java/lang/StringBuilder/append(C)Ljava/lang/StringBuilder;
    invokevirtual java/lang/StringBuilder/toString()Ljava/lang/String;
    invokevirtual java/lang/StringBuffer/append(Ljava/lang/String;)Ljava/lang/StringBuffer;
    pop
    return
.end method

; The same, for an event whose second part is a number too.
.method static emit(Ljava/lang/String;IJ)V
    aload_0
    iload_1
    i2l
    lload_2
    invokestatic java/lang/Long/toString(J)Ljava/lang/String;
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;JLjava/lang/String;)V
    return
.end method

; Takes the number of a method that starts, and returns a number for this call of it.
.method public static enter(I)I
    getstatic whilejvm/Recorder/recorded Ljava/lang/Thread;
    ifnonnull Chosen
    invokestatic java/lang/Thread/currentThread()Ljava/lang/Thread;
    putstatic whilejvm/Recorder/recorded Ljava/lang/Thread;
Chosen:
    invokestatic whilejvm/Recorder/isRecording()Z
    ifeq Skip
    getstatic whilejvm/Recorder/calls I
    iconst_1
    iadd
    putstatic whilejvm/Recorder/calls I
    ldc "enter"
    iload_0
    getstatic whilejvm/Recorder/calls I
    i2l
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;IJ)V
Skip:
    getstatic whilejvm/Recorder/calls I
    ireturn
.end method

; The instruction at this site is about to run.
.method public static step(I)V
    invokestatic whilejvm/Recorder/isRecording()Z
    ifeq Count
    iload_0
    invokestatic whilejvm/Recorder/describeStep(I)V
Count:
    getstatic whilejvm/Recorder/counts [J
    iload_0
    dup2
    laload
    lconst_1
    ladd
    lastore
    invokestatic java/lang/Thread/currentThread()Ljava/lang/Thread;
    getstatic whilejvm/Recorder/recorded Ljava/lang/Thread;
    if_acmpne OtherThread
    iload_0
    putstatic whilejvm/Recorder/latestSite I
    iconst_0
    putstatic whilejvm/Recorder/isUnwinding Z
    return
OtherThread:
    iconst_1
    putstatic whilejvm/Recorder/hasOtherThreads Z
    return
.end method

.method private static describeStep(I)V
    getstatic whilejvm/Recorder/steps I
    getstatic whilejvm/Recorder/MAX_STEPS I
    if_icmpge Full
    getstatic whilejvm/Recorder/events Ljava/lang/StringBuffer;
    invokevirtual java/lang/StringBuffer/length()I
    getstatic whilejvm/Recorder/MAX_EVENT_CHARS I
    if_icmpge Full
    ldc "step"
    iload_0
    i2l
    ldc ""
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;JLjava/lang/String;)V
    getstatic whilejvm/Recorder/steps I
    iconst_1
    iadd
    putstatic whilejvm/Recorder/steps I
    return
Full:
    ldc "full"
    iconst_0
    lconst_0
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;IJ)V
    iconst_0
    putstatic whilejvm/Recorder/hasRoom Z
    invokestatic whilejvm/Heap/forget()V
    return
.end method

; The value just reported is in this local.
.method public static local(I)V
    invokestatic whilejvm/Recorder/isRecording()Z
    ifeq Skip
    ldc "local"
    iload_0
    lconst_0
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;IJ)V
Skip:
    return
.end method

; An exception has reached a handler of the call with this number.
.method public static caught(Ljava/lang/Object;I)V
    invokestatic java/lang/Thread/currentThread()Ljava/lang/Thread;
    getstatic whilejvm/Recorder/recorded Ljava/lang/Thread;
    if_acmpne Skip
    aload_0
    getstatic whilejvm/Recorder/failure Ljava/lang/Object;
    if_acmpeq Known
    aload_0
    putstatic whilejvm/Recorder/failure Ljava/lang/Object;
    getstatic whilejvm/Recorder/latestSite I
    putstatic whilejvm/Recorder/failureSite I
    getstatic whilejvm/Recorder/steps I
    getstatic whilejvm/Recorder/hasRoom Z
    ifne Numbered
    pop
    iconst_0
Numbered:
    putstatic whilejvm/Recorder/failureStep I
Known:
    getstatic whilejvm/Recorder/hasRoom Z
    ifeq Skip
    ldc "caught"
    iload_1
    aload_0
    iconst_1
    invokestatic whilejvm/Heap/number(Ljava/lang/Object;I)I
    i2l
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;IJ)V
    invokestatic whilejvm/Heap/refresh()V
Skip:
    return
.end method

; An exception leaves the call with this number. It must go on as it is, even if the stack has no
; room to record that.
.method public static thrown(Ljava/lang/Object;I)V
    .catch java/lang/VirtualMachineError from Record to Recorded using NoRoom
Record:
    invokestatic java/lang/Thread/currentThread()Ljava/lang/Thread;
    getstatic whilejvm/Recorder/recorded Ljava/lang/Thread;
    if_acmpne Recorded
    iconst_1
    putstatic whilejvm/Recorder/isUnwinding Z
    aload_0
    iload_1
    invokestatic whilejvm/Recorder/caught(Ljava/lang/Object;I)V
    getstatic whilejvm/Recorder/hasRoom Z
    ifeq Recorded
    ldc "left"
    iload_1
    lconst_0
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;IJ)V
Recorded:
    return
NoRoom:
    pop
    return
.end method

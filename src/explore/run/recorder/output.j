; Stands before System.out and System.err, and reports the bytes that pass.
.class final whilejvm/Output
.super java/io/FilterOutputStream

; `support.rs` gives this its value. It holds for each stream.
.field private static final MAX_BYTES I

; The stream's number: 0 for input, 1 for output and 2 for errors.
.field private final stream I
.field private reported I

.method <init>(Ljava/io/OutputStream;I)V
    aload_0
    aload_1
    invokespecial java/io/FilterOutputStream/<init>(Ljava/io/OutputStream;)V
    aload_0
    iload_2
    putfield whilejvm/Output/stream I
    return
.end method

.method static install()V
    getstatic java/lang/System/out Ljava/io/PrintStream;
    iconst_1
    ldc "stdout.encoding"
    invokestatic whilejvm/Output/before(Ljava/io/PrintStream;ILjava/lang/String;)Ljava/io/PrintStream;
    invokestatic java/lang/System/setOut(Ljava/io/PrintStream;)V
    getstatic java/lang/System/err Ljava/io/PrintStream;
    iconst_2
    ldc "stderr.encoding"
    invokestatic whilejvm/Output/before(Ljava/io/PrintStream;ILjava/lang/String;)Ljava/io/PrintStream;
    invokestatic java/lang/System/setErr(Ljava/io/PrintStream;)V
    return
.end method

; The new stream keeps the old one's encoding, which from Java 19 on is in this property.
.method private static before(Ljava/io/PrintStream;ILjava/lang/String;)Ljava/io/PrintStream;
    new java/io/PrintStream
    dup
    new whilejvm/Output
    dup
    aload_0
    iload_1
    invokespecial whilejvm/Output/<init>(Ljava/io/OutputStream;I)V
    iconst_1
    aload_2
    invokestatic java/nio/charset/Charset/defaultCharset()Ljava/nio/charset/Charset;
    invokevirtual java/nio/charset/Charset/name()Ljava/lang/String;
    invokestatic java/lang/System/getProperty(Ljava/lang/String;Ljava/lang/String;)Ljava/lang/String;
    invokespecial java/io/PrintStream/<init>(Ljava/io/OutputStream;ZLjava/lang/String;)V
    areturn
.end method

; System.out keeps a single byte in its buffer, but not an array, so it must get the one it was given.
.method public write(I)V
    aload_0
    getfield java/io/FilterOutputStream/out Ljava/io/OutputStream;
    iload_1
    invokevirtual java/io/OutputStream/write(I)V
    aload_0
    iconst_1
    newarray byte
    dup
    iconst_0
    iload_1
    bastore
    iconst_0
    iconst_1
    invokevirtual whilejvm/Output/report([BII)V
    return
.end method

.method public write([BII)V
    aload_0
    getfield java/io/FilterOutputStream/out Ljava/io/OutputStream;
    aload_1
    iload_2
    iload_3
    invokevirtual java/io/OutputStream/write([BII)V
    aload_0
    aload_1
    iload_2
    iload_3
    invokevirtual whilejvm/Output/report([BII)V
    return
.end method

; Takes the bytes as `write` does, and reports as many as the limit allows.
.method synchronized report([BII)V
    iload_3
    getstatic whilejvm/Output/MAX_BYTES I
    aload_0
    getfield whilejvm/Output/reported I
    isub
    invokestatic java/lang/Math/min(II)I
    dup
    istore_3
    ifle Done
    ldc "bytes"
    aload_0
    getfield whilejvm/Output/stream I
    i2l
    aload_1
    iload_2
    iload_2
    iload_3
    iadd
    invokestatic java/util/Arrays/copyOfRange([BII)[B
    invokestatic java/util/Arrays/toString([B)Ljava/lang/String;
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;JLjava/lang/String;)V
    aload_0
    dup
    getfield whilejvm/Output/reported I
    iload_3
    iadd
    putfield whilejvm/Output/reported I
Done:
    return
.end method

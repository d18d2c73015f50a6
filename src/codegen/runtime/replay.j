; For Brainfuck under -g: finds the command that left the tape, by going through the commands again
; on the same input. `brainfuck/replay.rs` says why, and describes the table of steps.
.class public Self
.super java/lang/Object

; A character for each byte read so far, and 65,535 for each time that the input had ended. It stops
; growing at about 2^22, so that a filter can run for ever.
.field private static $seen Ljava/lang/StringBuilder;

.method static $$reset()V
    new java/lang/StringBuilder
    dup
    invokestatic Self/$ownInput()Ljava/lang/String;
    invokespecial java/lang/StringBuilder/<init>(Ljava/lang/String;)V
    putstatic Self/$seen Ljava/lang/StringBuilder;
    return
.end method

.method static $$afterRead()V
    getstatic Self/$seen Ljava/lang/StringBuilder;
    dup
    invokevirtual java/lang/StringBuilder/length()I
    bipush 22
    ishr
    ifne Done
    ldc "\uffff"
    getstatic Self/$end I
    ifle Append
    pop
    new java/lang/String
    dup
    getstatic Self/$input [B
    iconst_0
    iconst_0
    getstatic Self/$end I
    invokespecial java/lang/String/<init>([BIII)V
Append:
    invokevirtual java/lang/StringBuilder/append(Ljava/lang/String;)Ljava/lang/StringBuilder;
Done:
    pop
    return
.end method

; The locals are: 0 the inflated bytes, 1 the table, 2 how many of its numbers have been read.
.method private static $steps()[I
    new java/io/DataInputStream
    dup
    new java/io/BufferedInputStream
    dup
    new java/util/zip/InflaterInputStream
    dup
    new java/io/ByteArrayInputStream
    dup
    invokestatic Self/$stepTable()Ljava/lang/String;
    ldc "ISO-8859-1"
    invokevirtual java/lang/String/getBytes(Ljava/lang/String;)[B
    invokespecial java/io/ByteArrayInputStream/<init>([B)V
    invokespecial java/util/zip/InflaterInputStream/<init>(Ljava/io/InputStream;)V
    invokespecial java/io/BufferedInputStream/<init>(Ljava/io/InputStream;)V
    invokespecial java/io/DataInputStream/<init>(Ljava/io/InputStream;)V
    dup
    astore_0
    invokestatic Self/$tableNumber(Ljava/io/DataInputStream;)I
    newarray int
    astore_1
    iconst_0
    istore_2
Next:
    aload_1
    iload_2
    aload_0
    invokestatic Self/$tableNumber(Ljava/io/DataInputStream;)I
    iastore
    iinc 2 1
    iload_2
    aload_1
    arraylength
    if_icmplt Next
    aload_1
    areturn
.end method

.method private static $tableNumber(Ljava/io/DataInputStream;)I
    aload_0
    invokevirtual java/io/DataInputStream/readByte()B
    dup
    bipush -128
    if_icmpne Done
    pop
    aload_0
    invokevirtual java/io/DataInputStream/readInt()I
Done:
    ireturn
.end method

; The message from the colon after the file's name on. Without the memory for a second tape, or the
; whole input, it cannot say where.
.method private static $offTheTape()Ljava/lang/String;
    .catch all from Replay to Unknown using Unknown
Replay:
    invokestatic Self/$steps()[I
    invokestatic Self/$replay([I)Ljava/lang/String;
    areturn
Unknown:
    invokestatic Self/$$offSomewhere()V
    areturn
.end method

; The locals are: 0 the table, 1 the step's place in it, 2 the pointer, 3 the tape, 4 the step's
; operand, 5 the iterations that one pass stands for, 6 the bytes read, 7 whether the input has ended.
.method private static $replay([I)Ljava/lang/String;
    .catch java/lang/ArrayIndexOutOfBoundsException from Enter to Off using Off
    aload_0
    iconst_0
    iaload
    newarray int
    astore_3
    aload_0
    iconst_1
    iaload
    istore_2
    iconst_1
    istore 5
    iconst_0
    dup
    istore 6
    istore 7
    iconst_0
    istore 4
    iconst_3
    istore_1
Jump:
    iload 4
    iconst_1
    isub
    iconst_5
    imul
    iload_1
    iadd
    istore_1
Next:
    iinc 1 5
    aload_0
    iload_1
    iconst_1
    iadd
    iaload
    iload_2
    iadd
    istore_2
    aload_0
    iload_1
    iconst_2
    iadd
    iaload
    istore 4
    aload_0
    iload_1
    iaload
    tableswitch 0 4
        Add
        Enter
        Count
        Repeat
        Get
        default : Next
Enter:
    aload_3
    iload_2
    iaload
    ifeq Jump
    goto Next
Count:
    aload_3
    iload_2
    iaload
    iload 4
    imul
    istore 5
    goto Next
Repeat:
    iconst_1
    istore 5
    goto Jump
Get:
    iload 6
    invokestatic Self/$seenAt(I)I
    iinc 6 1
    dup
    ifge Store
    pop
    iconst_1
    istore 7
    iload 4
    ifgt Next
    iload 4
    goto Store
Add:
    aload_3
    iload_2
    iaload
    iload 4
    iload 5
    imul
    iadd
Store:
    aload_0
    iconst_2
    iaload
    iand
    aload_3
    swap
    iload_2
    swap
    iastore
    goto Next
Off:
    aload_0
    iload_1
    iload_2
    iload 7
    invokestatic Self/$describe([IIII)Ljava/lang/String;
    areturn
.end method

; A byte of the input, or -1 at its end. It throws where the record has stopped.
.method private static $seenAt(I)I
    iload_0
    getstatic Self/$seen Ljava/lang/StringBuilder;
    invokevirtual java/lang/StringBuilder/length()I
    if_icmplt Recorded
    iload_0
    bipush 22
    ishr
    ifne Recorded
    iconst_m1
    ireturn
Recorded:
    getstatic Self/$seen Ljava/lang/StringBuilder;
    iload_0
    invokevirtual java/lang/StringBuilder/charAt(I)C
    i2s
    ireturn
.end method

; A line or a column: the sum of its changes, in the step with this place and in all before it.
.method private static $total([II)I
    iconst_0
Next:
    aload_0
    iload_1
    iaload
    iadd
    iinc 1 -5
    iload_1
    iconst_3
    if_icmpge Next
    ireturn
.end method

; Takes the table, the step's place in it, the pointer, and whether the input has ended.
.method private static $describe([IIII)Ljava/lang/String;
    new java/lang/StringBuilder
    dup
    ldc ":"
    invokespecial java/lang/StringBuilder/<init>(Ljava/lang/String;)V
    aload_0
    iload_1
    iconst_3
    iadd
    invokestatic Self/$total([II)I
    invokevirtual java/lang/StringBuilder/append(I)Ljava/lang/StringBuilder;
    ldc ":"
    invokevirtual java/lang/StringBuilder/append(Ljava/lang/String;)Ljava/lang/StringBuilder;
    aload_0
    iload_1
    iconst_4
    iadd
    invokestatic Self/$total([II)I
    invokevirtual java/lang/StringBuilder/append(I)Ljava/lang/StringBuilder;
    invokestatic Self/$$offTheLeft()V
    iload_2
    iflt Side
    pop
    invokestatic Self/$$offTheRight()V
Side:
    invokevirtual java/lang/StringBuilder/append(Ljava/lang/String;)Ljava/lang/StringBuilder;
    iload_3
    ifeq Done
    invokestatic Self/$$afterTheInput()V
    invokevirtual java/lang/StringBuilder/append(Ljava/lang/String;)Ljava/lang/StringBuilder;
Done:
    invokevirtual java/lang/StringBuilder/toString()Ljava/lang/String;
    areturn
.end method

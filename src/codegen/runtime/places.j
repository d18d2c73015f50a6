; For -g: the line of an error, from its stack trace.
.class public Self
.super java/lang/Object

; `:LINE` for the innermost frame of this class that has a line, or nothing if the JVM kept none.
.method private static $place(Ljava/lang/Throwable;)Ljava/lang/String;
    aload_0
    invokevirtual java/lang/Throwable/getStackTrace()[Ljava/lang/StackTraceElement;
    astore_0
    iconst_m1
    istore_1
Next:
    iinc 1 1
    iload_1
    aload_0
    arraylength
    if_icmplt Frame
    ldc ""
    areturn
Frame:
    aload_0
    iload_1
    aaload
    dup
    astore_2
    invokevirtual java/lang/StackTraceElement/getLineNumber()I
    ifle Next
    aload_2
    invokevirtual java/lang/StackTraceElement/getClassName()Ljava/lang/String;
    invokestatic Self/$$className()V
    invokevirtual java/lang/String/equals(Ljava/lang/Object;)Z
    ifeq Next
    ldc ":"
    aload_2
    invokestatic Self/$lineOf(Ljava/lang/StackTraceElement;)Ljava/lang/String;
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    areturn
.end method

.method private static $lineOf(Ljava/lang/StackTraceElement;)Ljava/lang/String;
    aload_0
    invokevirtual java/lang/StackTraceElement/getLineNumber()I
    invokestatic java/lang/String/valueOf(I)Ljava/lang/String;
    areturn
.end method

; Takes the place of $lineOf where a class file's 16 bits are too few. The frame's number then
; picks an item from its method's row of the text `;method,line,line,;method,line,`.
.method private static $farLineOf(Ljava/lang/StackTraceElement;)Ljava/lang/String;
    invokestatic Self/$lineTable()Ljava/lang/String;
    dup
    ldc ";"
    aload_0
    invokevirtual java/lang/StackTraceElement/getMethodName()Ljava/lang/String;
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    ldc ","
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    invokevirtual java/lang/String/indexOf(Ljava/lang/String;)I
    invokevirtual java/lang/String/substring(I)Ljava/lang/String;
    ldc ","
    invokevirtual java/lang/String/split(Ljava/lang/String;)[Ljava/lang/String;
    aload_0
    invokevirtual java/lang/StackTraceElement/getLineNumber()I
    aaload
    areturn
.end method

; The part of `heap.j` that describes what is in an object.

; Reports this window of this object if it has changed. New objects in it are looked into to
; this depth.
.method private static look(Ljava/lang/Object;Ljava/lang/Long;I)V
    aload_0
    invokestatic whilejvm/Heap/length(Ljava/lang/Object;)I
    ifge Array
    aload_0
    invokestatic whilejvm/Heap/hasText(Ljava/lang/Object;)Z
    ifeq Done
    ldc "text"
    aload_0
    invokestatic whilejvm/Heap/text(Ljava/lang/Object;)Ljava/lang/String;
    goto Compare
Array:
    ldc "cells"
    aload_0
    aload_1
    invokevirtual java/lang/Long/intValue()I
    iload_2
    invokestatic whilejvm/Heap/cells(Ljava/lang/Object;II)Ljava/lang/String;
Compare:
    astore 4
    astore_3
    aload 4
    getstatic whilejvm/Heap/reported Ljava/util/Map;
    aload_1
    aload 4
    invokeinterface java/util/Map/put(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object; 3
    invokevirtual java/lang/String/equals(Ljava/lang/Object;)Z
    ifne Done
    aload_3
    aload_1
    invokevirtual java/lang/Long/longValue()J
    aload 4
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;JLjava/lang/String;)V
Done:
    return
.end method

; The cells of an array's window from this one on. A reference or a char is given as its number.
.method private static cells(Ljava/lang/Object;II)Ljava/lang/String;
    new java/lang/StringBuilder
    dup
    invokespecial java/lang/StringBuilder/<init>()V
Next:
    iload_1
    aload_0
    invokestatic java/lang/reflect/Array/getLength(Ljava/lang/Object;)I
    if_icmpge Done
    aload_0
    iload_1
    invokestatic java/lang/reflect/Array/get(Ljava/lang/Object;I)Ljava/lang/Object;
    aload_0
    instanceof [Ljava/lang/Object;
    ifeq Primitive
    iload_2
    invokestatic whilejvm/Heap/number(Ljava/lang/Object;I)I
    invokestatic java/lang/Integer/valueOf(I)Ljava/lang/Integer;
Primitive:
    aload_0
    instanceof [C
    ifeq Append
    checkcast java/lang/Character
    invokevirtual java/lang/Character/charValue()C
    invokestatic java/lang/Integer/valueOf(I)Ljava/lang/Integer;
Append:
    invokevirtual java/lang/StringBuilder/append(Ljava/lang/Object;)Ljava/lang/StringBuilder;
    bipush 32
    invokevirtual java/lang/StringBuilder/append(C)Ljava/lang/StringBuilder;
    iinc 1 1
    iload_1
    bipush 15
    iand
    ifne Next
Done:
    invokevirtual java/lang/StringBuilder/toString()Ljava/lang/String;
    areturn
.end method

; Whether it is a string, a builder of one, a boxed value or an exception.
.method private static hasText(Ljava/lang/Object;)Z
    aload_0
    instanceof java/lang/Throwable
    aload_0
    invokevirtual java/lang/Object/getClass()Ljava/lang/Class;
    invokevirtual java/lang/Class/getName()Ljava/lang/String;
    ldc "java.lang."
    invokevirtual java/lang/String/startsWith(Ljava/lang/String;)Z
    aload_0
    instanceof java/lang/Comparable
    aload_0
    instanceof java/lang/CharSequence
    ior
    iand
    ior
    ireturn
.end method

; What `toString` gives, if that is the JDK's own code, and otherwise the name of the class.
.method static text(Ljava/lang/Object;)Ljava/lang/String;
    aload_0
    invokevirtual java/lang/Object/getClass()Ljava/lang/Class;
    dup
    invokevirtual java/lang/Class/getClassLoader()Ljava/lang/ClassLoader;
    ifnull Safe
    invokevirtual java/lang/Class/getName()Ljava/lang/String;
    goto Encode
Safe:
    pop
    aload_0
    invokevirtual java/lang/Object/toString()Ljava/lang/String;
Encode:
    invokestatic whilejvm/Heap/encode(Ljava/lang/String;)Ljava/lang/String;
    areturn
.end method

; The UTF-8 bytes of the start of a text, as a list of numbers, so that an event stays one line.
; That start is one character longer than the page shows, which tells whether there is more.
.method private static encode(Ljava/lang/String;)Ljava/lang/String;
    aload_0
    iconst_0
    aload_0
    invokevirtual java/lang/String/length()I
    sipush 301
    invokestatic java/lang/Math/min(II)I
    invokevirtual java/lang/String/substring(II)Ljava/lang/String;
    ldc "UTF-8"
    invokevirtual java/lang/String/getBytes(Ljava/lang/String;)[B
    invokestatic java/util/Arrays/toString([B)Ljava/lang/String;
    areturn
.end method

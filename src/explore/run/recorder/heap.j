; Numbers the objects that the program shows, and reports what is in arrays and strings.
;
; An array is reported in windows of 16 cells. Code without probes, such as `Arrays.sort`, can only
; change what it is given, so the windows seen last are looked at again after each call or store.
; No method of the program's own is ever called from here, as that could change the run.
.class public final whilejvm/Heap
.super java/lang/Object

; From an object to its number. Arrays may be large, so their map lets them go.
.field private static arrays Ljava/util/Map;
.field private static objects Ljava/util/Map;
.field private static count I
; A window is a long: an object's number in the upper half, and the first cell in the lower.
; One map has what was last reported of each. The other has the objects of the latest, in order,
; as weak references, so that the program has the memory that it would have without recording.
.field private static reported Ljava/util/Map;
.field private static latest Ljava/util/Map;

.method static forget()V
    new java/util/WeakHashMap
    dup
    invokespecial java/util/WeakHashMap/<init>()V
    putstatic whilejvm/Heap/arrays Ljava/util/Map;
    new java/util/IdentityHashMap
    dup
    invokespecial java/util/IdentityHashMap/<init>()V
    putstatic whilejvm/Heap/objects Ljava/util/Map;
    new java/util/HashMap
    dup
    invokespecial java/util/HashMap/<init>()V
    putstatic whilejvm/Heap/reported Ljava/util/Map;
    new java/util/LinkedHashMap
    dup
    invokespecial java/util/LinkedHashMap/<init>()V
    putstatic whilejvm/Heap/latest Ljava/util/Map;
    return
.end method

; Reports a reference.
.method public static value(Ljava/lang/Object;)V
    invokestatic whilejvm/Recorder/isRecording()Z
    ifeq Skip
    ldc "A"
    aload_0
    iconst_0
    invokestatic whilejvm/Heap/watch(Ljava/lang/Object;I)I
    lconst_0
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;IJ)V
Skip:
    return
.end method

; The program is about to read or write this cell of this array.
.method public static touch(Ljava/lang/Object;I)V
    invokestatic whilejvm/Recorder/isRecording()Z
    ifeq Skip
    iload_1
    iflt Skip
    ldc "touch"
    aload_0
    iload_1
    bipush -16
    iand
    invokestatic whilejvm/Heap/watch(Ljava/lang/Object;I)I
    iload_1
    i2l
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;IJ)V
Skip:
    return
.end method

; Reports what has changed in the latest windows.
.method public static refresh()V
    invokestatic whilejvm/Recorder/isRecording()Z
    ifeq Done
    getstatic whilejvm/Heap/latest Ljava/util/Map;
    invokeinterface java/util/Map/entrySet()Ljava/util/Set; 1
    invokeinterface java/util/Set/iterator()Ljava/util/Iterator; 1
    astore_0
Next:
    aload_0
    invokeinterface java/util/Iterator/hasNext()Z 1
    ifeq Done
    aload_0
    invokeinterface java/util/Iterator/next()Ljava/lang/Object; 1
    checkcast java/util/Map$Entry
    dup
    invokeinterface java/util/Map$Entry/getValue()Ljava/lang/Object; 1
    checkcast java/lang/ref/Reference
    invokevirtual java/lang/ref/Reference/get()Ljava/lang/Object;
    dup
    ifnonnull Alive
    pop2
    goto Next
Alive:
    swap
    invokeinterface java/util/Map$Entry/getKey()Ljava/lang/Object; 1
    checkcast java/lang/Long
    iconst_1
    invokestatic whilejvm/Heap/look(Ljava/lang/Object;Ljava/lang/Long;I)V
    goto Next
Done:
    return
.end method

; Makes the window from this cell the latest, looks at it, and returns the object's number.
.method private static watch(Ljava/lang/Object;I)I
    aload_0
    iconst_0
    invokestatic whilejvm/Heap/number(Ljava/lang/Object;I)I
    dup
    istore_2
    ifeq Done
    iload_2
    iload_1
    invokestatic whilejvm/Heap/window(II)Ljava/lang/Long;
    astore_3
    aload_0
    aload_3
    iconst_2
    invokestatic whilejvm/Heap/look(Ljava/lang/Object;Ljava/lang/Long;I)V
    getstatic whilejvm/Heap/latest Ljava/util/Map;
    dup
    aload_3
    invokeinterface java/util/Map/remove(Ljava/lang/Object;)Ljava/lang/Object; 2
    pop
    aload_3
    new java/lang/ref/WeakReference
    dup
    aload_0
    invokespecial java/lang/ref/WeakReference/<init>(Ljava/lang/Object;)V
    invokeinterface java/util/Map/put(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object; 3
    pop
    getstatic whilejvm/Heap/latest Ljava/util/Map;
    invokeinterface java/util/Map/size()I 1
    bipush 16
    if_icmple Done
    getstatic whilejvm/Heap/latest Ljava/util/Map;
    invokeinterface java/util/Map/keySet()Ljava/util/Set; 1
    invokeinterface java/util/Set/iterator()Ljava/util/Iterator; 1
    dup
    invokeinterface java/util/Iterator/next()Ljava/lang/Object; 1
    pop
    invokeinterface java/util/Iterator/remove()V 1
Done:
    iload_2
    ireturn
.end method

.method private static window(II)Ljava/lang/Long;
    iload_0
    i2l
    bipush 32
    lshl
    iload_1
    i2l
    lor
    invokestatic java/lang/Long/valueOf(J)Ljava/lang/Long;
    areturn
.end method

; The object's number, which is 0 for null. A new one is announced, and looked into to this depth.
.method static number(Ljava/lang/Object;I)I
    aload_0
    ifnonnull Object
    iconst_0
    ireturn
Object:
    getstatic whilejvm/Heap/objects Ljava/util/Map;
    aload_0
    invokestatic whilejvm/Heap/length(Ljava/lang/Object;)I
    iflt Chosen
    pop
    getstatic whilejvm/Heap/arrays Ljava/util/Map;
Chosen:
    dup
    astore_2
    aload_0
    invokeinterface java/util/Map/get(Ljava/lang/Object;)Ljava/lang/Object; 2
    dup
    ifnull New
    checkcast java/lang/Integer
    invokevirtual java/lang/Integer/intValue()I
    ireturn
New:
    pop
    getstatic whilejvm/Heap/count I
    iconst_1
    iadd
    dup
    istore_3
    putstatic whilejvm/Heap/count I
    ldc "object"
    iload_3
    i2l
    aload_0
    invokevirtual java/lang/Object/getClass()Ljava/lang/Class;
    invokevirtual java/lang/Class/getName()Ljava/lang/String;
    invokestatic whilejvm/Heap/encode(Ljava/lang/String;)Ljava/lang/String;
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;JLjava/lang/String;)V
    ldc "length"
    iload_3
    aload_0
    invokestatic whilejvm/Heap/length(Ljava/lang/Object;)I
    i2l
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;IJ)V
    aload_2
    aload_0
    iload_3
    invokestatic java/lang/Integer/valueOf(I)Ljava/lang/Integer;
    invokeinterface java/util/Map/put(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object; 3
    pop
    iload_1
    ifeq Done
    aload_0
    iload_3
    iconst_0
    invokestatic whilejvm/Heap/window(II)Ljava/lang/Long;
    iload_1
    iconst_1
    isub
    invokestatic whilejvm/Heap/look(Ljava/lang/Object;Ljava/lang/Long;I)V
Done:
    iload_3
    ireturn
.end method

; The length of an array, and -1 for any other object.
.method private static length(Ljava/lang/Object;)I
    aload_0
    invokevirtual java/lang/Object/getClass()Ljava/lang/Class;
    invokevirtual java/lang/Class/isArray()Z
    ifne Array
    iconst_m1
    ireturn
Array:
    aload_0
    invokestatic java/lang/reflect/Array/getLength(Ljava/lang/Object;)I
    ireturn
.end method

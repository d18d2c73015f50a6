.bytecode 61.0
.source
.class public final Modern
.super java/lang/Record
.synthetic
.annotation visible LOdd;
    empty [ =
    mixed [ = .array
        I = 1
        [s = "a" "b"
        [ = .array
            [ =
        .end array
        @ LOdd; = .annotation
        .end annotation
    .end array
    nan [F = +FloatNaN +FloatNaN(0xffc00001) -1.0e999
.end annotation
.annotation invisibletype LT; supertype 65535 path 0 bound element nested
.end annotation
.annotation invisibletype LT; class_type_bound 0 1
.end annotation
.nestmember Modern$A
.nestmember Modern$B
.record
.component x I
.component items Ljava/util/List; signature "Ljava/util/List<Ljava/lang/String;>;"
    .annotation visibletype LT; field path 0
    .end annotation
    .attribute Note
        bytes 01
    .end attribute
.end component

.field private ignored J = int 1

.method public static "a (b)" "(II)Ljava/lang/Object;"
    .annotation invisibleparam 1 LT;
    .end annotation
    .paramcount invisible 2
    .annotation invisibletype LT; parameter 1
    .end annotation
    .annotation invisibletype LT; variable 0 from L0 to L9 1 from L5 to L9 path element
    .end annotation
    .annotation invisibletype LT; cast L5 0
    .end annotation
    .parameter final first
    .parameter mandated
    .limit stack 2
    .limit locals 2
L0:
    iload_0
    iload_1
    invokestatic "Modern" "a (b)" "(II)Ljava/lang/Object;"
L5:
    checkcast java/lang/String
    areturn
L9:
.end method

.method public static constants()V
    .attribute Note
    .end attribute
    .limit stack 8
    .limit locals 0
    invokestatic interface java/util/List/of()Ljava/util/List;
    invokedynamic get()Ljava/util/function/Supplier;
        .bootstrap invokestatic java/lang/invoke/LambdaMetafactory/metafactory(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodHandle;Ljava/lang/invoke/MethodType;)Ljava/lang/invoke/CallSite;
            methodtype ()Ljava/lang/Object;
            methodhandle new java/lang/Object/<init>()V
            methodtype ()Ljava/lang/Object;
        .end bootstrap
    ldc methodtype (I)V
    ldc methodhandle getstatic java/lang/System/out Ljava/io/PrintStream;
    ldc2_w dynamic big J
        .bootstrap invokestatic interface Boot/strap([Ljava/lang/Object;)J
            int 1
            long 2
            float 3.0
            double 4.0d
            "five"
            class [I
            dynamic six I
                .bootstrap invokevirtual Boot/strap()I
                .end bootstrap
        .end bootstrap
    ldc2_w +DoubleNaN(0x7ff0000000000001)
    return
.end method

.attribute Note
    bytes ffffffff ff
.end attribute

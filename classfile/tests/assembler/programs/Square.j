; Objects, constructors, fields and an interface.
.class public Square
.super java/lang/Object
.implements shapes/Shape

.field private final side I
.field static volatile made I
.field public names Ljava/util/List;
    .signature "Ljava/util/List<Ljava/lang/String;>;"
.end field

.method static <clinit>()V
    bipush 10
    putstatic Square/made I
    return
.end method

.method public <init>(I)V
    ; A constructor may set its own field, and branch, before it calls another.
    aload_0
    iload_1
    putfield Square/side I
    aload_0
    iload_1
    ifge Positive
    nop
Positive:
    invokenonvirtual java/lang/Object/<init>()V
    getstatic Square/made I
    iconst_1
    iadd
    putstatic Square.made I
    return
.end method

.method public synchronized scaled(JD)D
    aload_0
    getfield Square/side I
    i2l
    lload_1
    lmul
    l2d
    dload_3
    dmul
    dreturn
.end method

.method private static first(Ljava/util/List;)V
    .signature "(Ljava/util/List<Ljava/lang/String;>;)V"
    .var 0 is list Ljava/util/List; signature "Ljava/util/List<Ljava/lang/String;>;"
    return
.end method

.method public static main([Ljava/lang/String;)V
    ; The new object is on the stack, not yet constructed, where two paths meet.
    new Square
    dup
    aload_0
    ifnull Small
    iconst_3
    goto Make
Small:
    iconst_1
Make:
    invokespecial Square/<init>(I)V
    ; A Square or a String is an Object, which is all that a cast needs.
    aload_0
    ifnonnull Cast
    pop
    ldc "none"
Cast:
    checkcast shapes/Shape
    ldc2_w 2
    ldc2_w 0.25
    invokeinterface shapes/Shape/scaled(JD)D 5
    invokestatic Show/d(D)V ;> 1.5
    getstatic Square/made I
    invokestatic Show/i(I)V ;> 11
    getstatic shapes/Shape/SIDES I
    invokestatic Show/i(I)V ;> 4
    getstatic shapes/Shape/BIG J
    invokestatic Show/l(J)V ;> 5000000000
    getstatic shapes/Shape/HALF F
    invokestatic Show/f(F)V ;> 0.5
    getstatic shapes/Shape/WHOLE D
    invokestatic Show/d(D)V ;> 1.0
    getstatic shapes/Shape/NAME Ljava/lang/String;
    invokestatic Show/a(Ljava/lang/Object;)V ;> shape
    ldc Square
    ldc "names"
    invokevirtual java/lang/Class/getField(Ljava/lang/String;)Ljava/lang/reflect/Field;
    invokevirtual java/lang/reflect/Field/getGenericType()Ljava/lang/reflect/Type;
    invokestatic Show/a(Ljava/lang/Object;)V ;> java.util.List<java.lang.String>
    return
.end method

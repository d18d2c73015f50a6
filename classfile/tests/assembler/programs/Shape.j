; An interface in a package, with constants.
.bytecode 49.0
.interface public shapes.Shape
.super java/lang/Object
.signature "<T:Ljava/lang/Object;>Ljava/lang/Object;"

.field public static final SIDES I = 4
.field public static final BIG J = 5000000000
.field public static final HALF F = 0.5
.field public static final WHOLE D = 1
.field public static final NAME Ljava/lang/String; = "shape"

.method public abstract scaled(JD)D
.end method

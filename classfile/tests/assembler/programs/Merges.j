; Both paths give a Number, which the frame must say.
.class public Merges
.super java/lang/Object

.method public static main([Ljava/lang/String;)V
    aload_0
    ifnull Other
    iconst_5
    invokestatic java/lang/Integer/valueOf(I)Ljava/lang/Integer;
    goto Use
Other:
    lconst_1
    invokestatic java/lang/Long/valueOf(J)Ljava/lang/Long;
Use:
    invokevirtual java/lang/Number/intValue()I
    invokestatic Show/i(I)V ;> 5
    return
.end method

; HotSpot's C2 compiler, up to Java 25 at least, can lose stores to other arrays in a loop when it
; removes an allocation whose result it finds unused (JDK-8327963). So each array that hot code may
; make is passed to this method, which gives it a use that C2 cannot remove.
.class public Self
.super java/lang/Object

; The second store keeps the array from outliving its variable. If the field were not volatile, C2
; would drop the first for it.
.field private static volatile $escaped Ljava/lang/Object;

.method private static $escape(Ljava/lang/Object;)V
    aload_0
    putstatic Self/$escaped Ljava/lang/Object;
    aconst_null
    putstatic Self/$escaped Ljava/lang/Object;
    return
.end method

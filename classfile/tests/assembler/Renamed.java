package oldPackage;

import java.lang.annotation.*;
import java.util.*;

/** Every name that starts with "old" is to be changed, but for one private method. */
@oldMark(oldElement = Renamed.oldColour.class, colours = Renamed.oldColour.RED)
public class Renamed<Lold extends Renamed.oldBase & Renamed.oldShape> {
    enum oldColour { RED }

    sealed interface oldSum permits oldPair {}

    interface oldNamed { int oldRight(); }

    // One component is renamed by its field, and the other by the method that it implements.
    record oldPair(@oldMark oldColour oldLeft, int oldRight) implements oldSum, oldNamed {}

    interface oldCounter { static int oldSides() { return 0; } }

    interface oldSided { default int oldSides() { return 3; } }

    // This inherits only the second method, and the two get different names.
    static class oldTriangle implements oldCounter, oldSided {}

    interface oldShape { int oldArea(); }

    static class oldBase {
        int oldCount = 2;
        public int oldArea() { return 1; }
        static int oldHelper() { return 3; }
        private int secret() { return 4; }
    }

    // This implements the interface with an inherited method.
    static class oldSquare extends oldBase implements oldShape {
        int secret() { return 5; }
    }

    static class oldLarge extends oldSquare {
        public int oldArea() { return 10 + super.oldArea(); }
    }

    static class oldFailure extends Exception {}

    class oldInner<T> {}

    public Renamed<Lold>.oldInner<List<? extends @oldMark oldBase[]>> generic;

    static Object oldMake() throws oldFailure {
        class oldLocal {}
        return new oldLocal();
    }

    public static void main(String[] arguments) throws Exception {
        oldShape lambda = () -> 7, large = new oldLarge(), bound = new oldBase()::oldArea;
        oldBase either = arguments.length > 0 ? new oldBase() : new oldSquare();
        List<oldShape> shapes = List.of(lambda, large, bound, (oldShape) either);
        for (oldShape shape : shapes) System.out.println(shape.oldArea());
        System.out.println(new oldLarge().oldCount + " " + oldLarge.oldHelper() + " " + either.secret());
        System.out.println(new oldSquare().secret() + " " + (new oldBase[1][1] instanceof oldSquare[][]));
        System.out.println(Renamed.class.toGenericString());
        System.out.println(Renamed.class.getTypeParameters()[0].getBounds()[1]);
        System.out.println(Renamed.class.getField("generic").getGenericType());
        oldMark mark = Renamed.class.getAnnotation(oldMark.class);
        System.out.println(mark.oldElement() + " " + mark.colours()[0]);
        System.out.println(oldPair.class.getRecordComponents()[0].getAccessor().getName());
        System.out.println(new oldPair(oldColour.RED, new oldTriangle().oldSides() + oldCounter.oldSides()));
        try {
            Class<?> local = oldMake().getClass();
            System.out.println(local.getSimpleName() + " " + local.getEnclosingMethod().getName());
        } catch (oldFailure failure) {
            throw failure;
        }
    }
}

@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE_USE, ElementType.RECORD_COMPONENT})
@interface oldMark {
    Class<?> oldElement() default Renamed.oldBase.class;
    Renamed.oldColour[] colours() default {};
}

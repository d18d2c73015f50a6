import java.lang.annotation.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.function.*;

/** Has every attribute that javac writes for a class, and prints what reflection sees of them. */
@Sample.Note(text = "\0\ud800\u00e9", numbers = {1, -2}, kind = ElementType.TYPE, inner = @Deprecated)
public sealed interface Sample<@Sample.On T extends @Sample.On Object> {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Note {
        String text() default "none";
        long[] numbers() default {};
        ElementType kind() default ElementType.FIELD;
        Deprecated inner() default @Deprecated(since = "1");
        Class<?> type() default void.class;
        byte b() default -1;
        char c() default '\uffff';
        short s() default -3;
        float f() default -0f;
        double d() default Double.NaN;
    }

    @Retention(RetentionPolicy.RUNTIME)
    @Target({ElementType.TYPE_USE, ElementType.TYPE_PARAMETER})
    @interface On {}

    @Target({ElementType.TYPE_USE, ElementType.PARAMETER})
    @interface Hidden {}

    record Pair(@Note int left, List<@On ? extends @On String @On []> right) implements @On Sample<String> {}

    long BIG = 1L << 40;

    @Deprecated
    static <@On U> @On Object work(@Note final int n, @Hidden List<U> list) throws @On Exception {
        @On List<@Hidden String> names = new @On ArrayList<>();
        try (@On AutoCloseable resource = () -> names.add("closed " + n)) {
            Supplier<Object> make = @On Object::new;
            Function<Object, String> show = @On Object::toString;
            if (make.get() instanceof @On String) names.add(show.apply((@On Object) list));
            names.addAll(Collections.<@On String>emptyList());
        } catch (@On IllegalStateException | @Hidden IllegalArgumentException e) {
            return e;
        }
        return switch (n) {
            case 1, 2, 3 -> new Object() {};
            case 1000 -> n > 5 ? new LinkedList<U>() : new ArrayList<U>();
            default -> names;
        };
    }

    static void main(String[] arguments) throws Exception {
        Method work = Sample.class.getMethod("work", int.class, List.class);
        Note note = Sample.class.getAnnotation(Note.class);
        Object[] seen = {
            work(7, null), work(1, null).getClass().getEnclosingMethod(), new Pair(1, null),
            Arrays.toString(note.text().chars().toArray()), note.numbers(), note.kind(), note.inner().since(),
            note.type(), note.b(), (int) note.c(), note.s(), note.f(), note.d(),
            work.getParameters(), work.getParameterAnnotations()[0].length, work.getAnnotatedExceptionTypes(),
            Sample.class.getPermittedSubclasses(), Pair.class.getNestHost(), Pair.class.getModifiers(),
            Pair.class.getRecordComponents()[1].getAnnotatedType(), Pair.class.getAnnotatedInterfaces(),
        };
        System.out.println(Arrays.deepToString(seen));
    }
}

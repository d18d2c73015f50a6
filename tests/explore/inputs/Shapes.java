import java.util.List;
import java.util.function.IntSupplier;

/** A little of everything that javac emits. */
public class Shapes {
    static final long BIG = 1L << 40;
    private double area;

    double grow(List<String> names, long times) {
        for (String name : names) {
            try {
                area += Integer.parseInt(name) * times;
            } catch (NumberFormatException e) {
                area = -1;
            }
        }
        return area;
    }

    static String sides(int count) {
        count += 1000;
        switch (count) {
            case 3: return "triangle";
            case 4: case 5: return "box";
            default: return count + " sides";
        }
    }

    static IntSupplier later(int[] values) {
        return () -> values.length;
    }
}

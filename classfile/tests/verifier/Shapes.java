import java.util.*;
import java.util.function.*;

/** Small classes with much of what the verifier looks at, as material for mutations. */
public class Shapes {
    interface Named {
        String name();

        default int length() {
            return name().length();
        }
    }

    abstract static class Base extends AbstractList<String> implements Named, Cloneable {
        final long size;

        Base(long size) {
            this.size = size;
        }

        Object copy(Base other) throws CloneNotSupportedException {
            return other.modCount > modCount ? other.clone() : new int[] {1}.clone();
        }

        public int size() {
            return (int) size;
        }

        public String name() {
            return super.toString();
        }
    }

    static class Left extends Base {
        Left(boolean wide, double scale) {
            super(wide ? (long) scale : 1);
        }

        public String get(int index) {
            switch (index) {
                case 1: case 2: case 3: return "few";
                default:
            }
            switch (index) {
                case -5: case 70: case 9000: return null;
                default: return name();
            }
        }
    }

    static final class Right extends Base {
        Right(Named named) {
            super(named == null ? 0 : named.length());
        }

        public String get(int index) {
            Base either = index > 0 ? new Left(index > 1, index) : new Right(index < -1 ? this : null);
            Named[][] grid = new Named[index][2];
            for (Named[] row : grid) row[0] = either;
            return either.get(index - 1);
        }
    }

    static class Guarded {
        static float total;

        static int sum(List<? extends Number> numbers, long[] counts) {
            int sum = 0;
            try {
                for (Number number : numbers) {
                    synchronized (numbers) {
                        counts[sum++] += number.longValue();
                    }
                }
            } catch (IllegalStateException | ArithmeticException failure) {
                throw new Error(failure);
            } finally {
                total *= 0.5f;
            }
            return sum;
        }
    }

    static IntSupplier counter(Object start, char[] digits) {
        return start instanceof Named ? ((Named) start)::length : () -> digits.length;
    }
}

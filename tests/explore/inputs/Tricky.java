import java.util.Arrays;
import java.util.concurrent.FutureTask;

/** What could mislead a recorder, or be changed by one. */
public class Tricky extends RuntimeException {
    static final int[][] GRID = new int[20][40];
    static int descriptions;

    Tricky(int depth) {
        super(depth > 0 ? "inner" : new Tricky(1 / (depth + 1)).getMessage());
    }

    @Override
    public String toString() {
        return "description " + ++descriptions;
    }

    static int fail() {
        throw new Tricky(0);
    }

    public static void main(String[] arguments) throws Exception {
        GRID[19][39] = 5;
        int[] row = {3, 1, 2};
        Arrays.sort(row);
        StringBuilder text = new StringBuilder("é");
        text.append(row[0]).append(GRID[19][39]);
        try {
            new Tricky(-1);
        } catch (ArithmeticException e) {
            text.append('!');
        }
        // The JDK catches this exception, so no probe sees where it ends.
        new FutureTask<>(Tricky::fail).run();
        Thread other = new Thread(() -> GRID[0][0] = 9);
        other.start();
        other.join();
        synchronized (row) {
            System.out.println(text.substring(1) + " " + GRID[0][0] + " " + descriptions);
        }
        System.exit(System.in.read());
    }
}

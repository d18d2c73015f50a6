import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileWriter;
import java.io.IOException;

public class Numbers {
    public static void main(String[] args) throws IOException {
        int n = Integer.parseInt(args[0]);
        try (BufferedWriter out = new BufferedWriter(new FileWriter(FileDescriptor.out), 1 << 16)) {
            for (int i = 1; i <= n; i++) {
                out.write(Integer.toString(i));
                out.write('\n');
            }
        }
    }
}

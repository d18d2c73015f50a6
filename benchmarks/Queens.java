public class Queens {
    static int place(int row, int n, int[] columns, int[] rising, int[] falling) {
        if (row == n) return 1;
        int count = 0;
        for (int c = 0; c < n; c++) {
            if (columns[c] == 0 && rising[row + c] == 0 && falling[row - c + n] == 0) {
                columns[c] = rising[row + c] = falling[row - c + n] = 1;
                count += place(row + 1, n, columns, rising, falling);
                columns[c] = rising[row + c] = falling[row - c + n] = 0;
            }
        }
        return count;
    }

    public static void main(String[] args) {
        int n = Integer.parseInt(args[0]), rounds = Integer.parseInt(args[1]);
        for (int round = 0; round < rounds; round++) {
            System.out.println(place(0, n, new int[n], new int[2 * n], new int[2 * n]));
        }
    }
}

public class Matrix {
    static int[][] product(int[][] a, int[][] b, int n) {
        int[][] c = new int[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                int sum = 0;
                for (int k = 0; k < n; k++) sum += a[i][k] * b[k][j];
                c[i][j] = sum;
            }
        }
        return c;
    }

    public static void main(String[] args) {
        int n = Integer.parseInt(args[0]);
        int[][] a = new int[n][n], b = new int[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                a[i][j] = (i * 7 + j) % 13;
                b[i][j] = (i + j * 5) % 11;
            }
        }
        int hash = 0;
        for (int[] row : product(a, b, n)) {
            for (int cell : row) hash = hash * 31 + cell;
        }
        System.out.println(hash);
    }
}

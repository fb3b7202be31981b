typedef int T;

int area(int T, int x) {
    return T * x;
}

int main(void) {
    T * x = 0;
    for (int T = 0; T < 3; T++)
        area(T, T * 2);
    T y = (T) + 1;
    return x ? y : 0;
}

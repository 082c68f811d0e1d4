#include <iostream>
#include <vector>
#define LIMIT 1000

int main() {
    std::vector<bool> composite(LIMIT + 1, false);
    int found = 0;
    for (int n = 2; n <= LIMIT; n++) {
        if (composite[n]) continue;
        found++;
        for (int multiple = n * n; multiple <= LIMIT; multiple += n) composite[multiple] = true;
    }
    std::cout << found << " primes" << std::endl;
    return 0;
}

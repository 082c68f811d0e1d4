use crate::Error;

/// The Mersenne prime 2^61 - 1. Reducing modulo it takes shifts and additions, and no division.
const MERSENNE: u64 = (1 << 61) - 1;

/// A polynomial hash whose window can slide in constant time.
///
/// The hash of the symbols `s[0..n]` is `s[0]·base^(n-1) + … + s[n-1]`, reduced by the modulus.
/// Different windows can share a hash, so shingler only uses it to propose matches. A poor choice
/// of base or modulus costs time, not correctness.
///
/// ```
/// let hash = shingler::RollingHash::new(256, 101)?;
/// let hashes: Vec<u64> = hash.windows(b"abrabr", 3).collect();
/// assert_eq!(hashes, [4, 30, 16, 4]);
/// # Ok::<(), shingler::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RollingHash {
    base: u64,
    /// 0 means 2^64, for which wrapping arithmetic does the reduction at no cost.
    modulus: u64,
}

impl Default for RollingHash {
    /// The fastest choice: a large odd base, modulo 2^64.
    fn default() -> Self {
        Self { base: 0xD134_2543_DE82_EF95, modulus: 0 }
    }
}

impl RollingHash {
    /// A hash that is independent of the default. Thue-Morse strings collide modulo 2^64 whatever
    /// the base, but not modulo a prime.
    pub(crate) const PRIME: Self = Self { base: 0x0A3B_1953_54A3_9B70, modulus: MERSENNE };

    /// A hash with the given base and modulus.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] if the modulus is less than 2.
    pub fn new(base: u64, modulus: u64) -> Result<Self, Error> {
        if modulus < 2 {
            return Err(Error::setting("modulus", "it must be 2 or more"));
        }
        Ok(Self { base: base % modulus, modulus })
    }

    /// The hash of every window of `length` symbols, from left to right.
    pub fn windows<T: Copy + Into<u64>>(self, symbols: &[T], length: usize) -> impl Iterator<Item = u64> {
        let leading_power = self.power(length.saturating_sub(1));
        // `head` is all but the last symbol of the first window. For a length of 0 the subtraction wraps, so `tail` is
        // empty and there are no windows.
        let (head, tail) = symbols.split_at(length.wrapping_sub(1).min(symbols.len()));
        let mut hash = head.iter().fold(0, |hash, &symbol| self.push(hash, symbol.into()));
        tail.iter().zip(symbols).map(move |(&entering, &leaving)| {
            let window = self.push(hash, entering.into());
            hash = self.pop(window, leaving.into(), leading_power);
            window
        })
    }

    /// Whether the modulus is 2^64, so that plain wrapping arithmetic gives this hash.
    pub(crate) fn wraps(self) -> bool {
        self.modulus == 0
    }

    pub(crate) fn of(self, bytes: &[u8]) -> u64 {
        bytes.iter().fold(0, |hash, &byte| self.push(hash, byte.into()))
    }

    /// Appends a symbol to a window.
    #[inline]
    pub(crate) fn push(self, hash: u64, symbol: u64) -> u64 {
        self.multiply_add(hash, self.base, symbol)
    }

    /// Removes a window's first symbol, where `power` is `base^(length - 1)`.
    #[inline]
    pub(crate) fn pop(self, hash: u64, symbol: u64, power: u64) -> u64 {
        // This is `hash - symbol * power`, since `modulus - power` is congruent to `-power`.
        self.multiply_add(symbol, self.modulus.wrapping_sub(power), hash)
    }

    /// `base^exponent`.
    pub(crate) fn power(self, mut exponent: usize) -> u64 {
        let (mut result, mut square) = (1, self.base);
        while exponent > 0 {
            if exponent % 2 == 1 {
                result = self.multiply_add(result, square, 0);
            }
            square = self.multiply_add(square, square, 0);
            exponent /= 2;
        }
        result
    }

    /// `a * b + c`, reduced by the modulus.
    #[inline]
    fn multiply_add(self, a: u64, b: u64, c: u64) -> u64 {
        match self.modulus {
            0 => a.wrapping_mul(b).wrapping_add(c),
            MERSENNE => {
                let sum = u128::from(a) * u128::from(b) + u128::from(c);
                // 2^61 is congruent to 1, so the bits above the lowest 61 can be shifted down and added.
                let folded_once = (sum & u128::from(MERSENNE)) + (sum >> 61);
                let folded_twice = (folded_once as u64 & MERSENNE) + (folded_once >> 61) as u64;
                if folded_twice >= MERSENNE { folded_twice - MERSENNE } else { folded_twice }
            }
            modulus => ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(modulus)) as u64,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The polynomial by Horner's rule, with a plain division at each step.
    fn direct(hash: RollingHash, window: &[u64]) -> u64 {
        let modulus = if hash.wraps() { 1 << 64 } else { u128::from(hash.modulus) };
        window.iter().fold(0, |sum, &symbol| (sum * u128::from(hash.base) + u128::from(symbol)) % modulus) as u64
    }

    fn hashes() -> Vec<RollingHash> {
        let custom = [(256, 101), (0, 2), (1, 2), (MERSENNE - 1, MERSENNE), (u64::MAX - 1, u64::MAX)];
        let custom = custom.map(|(base, modulus)| RollingHash::new(base, modulus).unwrap());
        [RollingHash::default(), RollingHash::PRIME].into_iter().chain(custom).collect()
    }

    #[test]
    fn rolling_equals_hashing_each_window_directly() {
        let mut rng = fastrand::Rng::with_seed(1);
        for hash in hashes() {
            for _ in 0..200 {
                let count = rng.usize(0..30);
                let symbol = |_| [0, MERSENNE, u64::MAX, rng.u64(..256), rng.u64(..)][rng.usize(..5)];
                let symbols: Vec<u64> = (0..count).map(symbol).collect();
                let length = rng.usize(1..20);
                let expected: Vec<u64> = symbols.windows(length).map(|window| direct(hash, window)).collect();
                assert_eq!(hash.windows(&symbols, length).collect::<Vec<_>>(), expected, "{hash:?}");
            }
        }
    }

    #[test]
    fn there_are_no_windows_of_length_zero() {
        assert_eq!(RollingHash::default().windows(b"abc", 0).count(), 0);
    }

    #[test]
    fn a_power_is_the_hash_of_a_one_followed_by_zeros() {
        for hash in hashes() {
            let mut symbols = vec![1];
            for exponent in 0..70 {
                assert_eq!(hash.power(exponent), direct(hash, &symbols), "{hash:?}");
                symbols.push(0);
            }
        }
    }
}

use crate::Error;

/// The prime 2^61 - 1, which needs no division to reduce by.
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
    /// Zero stands for 2^64, which the processor reduces by for free.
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
        let oldest = self.power(length.saturating_sub(1));
        let (head, tail) = symbols.split_at(length.wrapping_sub(1).min(symbols.len()));
        let mut hash = head.iter().fold(0, |hash, &symbol| self.push(hash, symbol.into()));
        tail.iter().zip(symbols).map(move |(&entering, &leaving)| {
            let window = self.push(hash, entering.into());
            hash = self.pop(window, leaving.into(), oldest);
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

    #[inline]
    fn multiply_add(self, a: u64, b: u64, c: u64) -> u64 {
        match self.modulus {
            0 => a.wrapping_mul(b).wrapping_add(c),
            MERSENNE => {
                let sum = u128::from(a) * u128::from(b) + u128::from(c);
                let once = (sum & u128::from(MERSENNE)) + (sum >> 61);
                let twice = (once as u64 & MERSENNE) + (once >> 61) as u64;
                if twice >= MERSENNE { twice - MERSENNE } else { twice }
            }
            modulus => ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(modulus)) as u64,
        }
    }
}

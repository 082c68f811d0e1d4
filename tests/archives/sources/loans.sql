-- Members with overdue books
SELECT m.name, m.email, COUNT(l.id) AS overdue, MAX(l.due) AS latest
FROM members m
JOIN loans l ON l.member = m.id
LEFT JOIN waivers w ON w.loan = l.id
WHERE l.returned IS NULL AND l.due < '2020-01-01' AND w.loan IS NULL
GROUP BY m.name, m.email
HAVING COUNT(l.id) > 2
ORDER BY overdue DESC, m.name;

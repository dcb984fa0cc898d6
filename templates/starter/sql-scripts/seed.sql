-- Every script runs again whenever the model or any script changes, so each must be safe to repeat.
-- Here fixed ids and ON CONFLICT see to that.

INSERT INTO clinic (_id_, _tstamp_, name, district)
VALUES
    ('c1000000-0000-4000-8000-000000000001', now(), 'Riverside Clinic', 'Lower Valley'),
    ('c1000000-0000-4000-8000-000000000002', now(), 'Hilltop Clinic', 'Upper Valley')
ON CONFLICT (_id_) DO NOTHING;

INSERT INTO patient (_id_, _tstamp_, fullname, dateofbirth, clinic_fk)
VALUES
    ('a1000000-0000-4000-8000-000000000001', now(), 'Amara Okafor', '1988-03-14', 'c1000000-0000-4000-8000-000000000001'),
    ('a1000000-0000-4000-8000-000000000002', now(), 'Sipho Ndlovu', '2019-11-02', 'c1000000-0000-4000-8000-000000000001'),
    ('a1000000-0000-4000-8000-000000000003', now(), 'Zoë Jacobs', '1957-07-29', 'c1000000-0000-4000-8000-000000000002')
ON CONFLICT (_id_) DO NOTHING;

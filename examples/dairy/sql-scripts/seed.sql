-- Scripts run again after every change to the model, so each row has a fixed id.

INSERT INTO cooperative (_id_, name)
VALUES ('a0000000-0000-4000-8000-000000000001', 'Highveld Dairy')
ON CONFLICT (_id_) DO NOTHING;

INSERT INTO collectionpoint (_id_, name, latitude, longitude)
VALUES
    ('c0000000-0000-4000-8000-000000000001', 'Windmill Crossing', -26.52, 29.98),
    ('c0000000-0000-4000-8000-000000000002', 'Old Station', -26.71, 29.74)
ON CONFLICT (_id_) DO NOTHING;

INSERT INTO member (_id_, number, fullname, mobilenumber, joinedon, organic, collectionpoint_fk)
VALUES
    ('b0000000-0000-4000-8000-000000000001', 'M001', 'Thandeka Mahlangu', '27825550201', '2019-02-11', true, 'c0000000-0000-4000-8000-000000000001'),
    ('b0000000-0000-4000-8000-000000000002', 'M002', 'Pieter Venter', '27825550202', '2021-08-30', false, 'c0000000-0000-4000-8000-000000000001'),
    ('b0000000-0000-4000-8000-000000000003', 'M003', 'Naledi Mokoena', '27825550203', '2023-05-02', false, 'c0000000-0000-4000-8000-000000000002')
ON CONFLICT (_id_) DO NOTHING;

-- A week of morning deliveries from each of those members.
INSERT INTO delivery (_id_, deliveredat, litres, butterfat, grade, member_fk, collectionpoint_fk)
SELECT md5(member.number || day)::uuid,
       current_date - day + time '04:05' + (right(member.number, 1)::int * 37 + day * 23) % 90 * interval '1 minute',
       20 + 9 * right(member.number, 1)::int + day % 3 * 2.5,
       test.butterfat,
       CASE WHEN test.butterfat >= 4 THEN 'Premium' ELSE 'Standard' END,
       member._id_,
       member.collectionpoint_fk
FROM member,
     generate_series(1, 7) AS day,
     LATERAL (SELECT 3.4 + (day + right(member.number, 1)::int) % 4 * 0.3 AS butterfat) AS test
WHERE member._id_::text LIKE 'b0000000-%'
ON CONFLICT (_id_) DO NOTHING;

INSERT INTO boardnote (_id_, postedat, role, text)
VALUES
    ('d0000000-0000-4000-8000-000000000001', current_date - 3 + time '12:10', 'Manager', 'The tanker will call an hour earlier from next week.'),
    ('d0000000-0000-4000-8000-000000000002', current_date - 1 + time '06:45', 'Clerk', 'The scale at Old Station has been recalibrated.')
ON CONFLICT (_id_) DO NOTHING;

/** The roles that the apps of these tests share. */
export const staff = {
  'model/Staff.mez': `@Role("Clerk") persistent object Clerk { string name; }
    @Role("Guest") persistent object Guest {}`,
  'services/Staff.mez': `unit Invitations;
    @InviteUser Clerk clerk() { Clerk clerk = Clerk:new(); clerk.name = "Thandi"; return clerk; }
    @InviteUser Guest guest() { return Guest:new(); }`,
};

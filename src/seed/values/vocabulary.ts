/** The words that made-up text is put together from. */

const list = (text: string): readonly string[] => text.trim().split(/\s+/);

export const firstNames = list(`
  Abena Adaeze Aisha Amani Andile Anika Asha Ayanda Baraka Bongani Chipo Daniel David Dineo Elias
  Esther Faith Farai Fatima Grace Hassan Ibrahim Imani Jabu Johan Joseph Juma Kagiso Kamau Karabo
  Kofi Kwame Lerato Lindiwe Lwazi Maria Mercy Moses Musa Naledi Neema Nomsa Peter Priya Rehema
  Renée Ruth Samuel Sarah Sipho Tariro Tendai Thabo Themba Wanjiru Yusuf Zanele Zawadi Zoë Zola`);

export const surnames = list(`
  Abubakar Achieng Adams Banda Boateng Botha Chanda Chirwa Diallo Dlamini Dube Fourie Gumede Jacobs
  Kariuki Khumalo Kimani Kiprop Mabaso Mahlangu Maseko Mensah Mokoena Molefe Moyo Msuya Mutua Mwale
  Mwangi Naidoo Ncube Ndlovu Njoroge Nkosi O'Brien Odhiambo Okafor Okello Otieno Owusu Patel Phiri
  Pillay Sibanda Sithole Smit Tembo Traoré Venter Zulu`);

export const placeStarts = list(`
  Acacia Aloe Baobab Cedar Clay Crane Eagle Fig Flint Heron Iron Kudu Lily Marula Millet Palm Reed
  Rock Salt Sand Stone Thorn Weaver Willow`);

export const placeEnds = list(`
  Bend Bridge Crossing Drift Falls Flats Ford Grove Hill Hollow Park Plain Ridge Springs Valley Wells`);

export const regions = list('Central Coastal Eastern Highland Lakeside Northern Southern Western');

export const countries = list('Ghana Kenya Malawi Namibia Nigeria Rwanda Tanzania Uganda Zambia');

export const streetKinds = list('Avenue Close Lane Road Street');

export const goods = list(`
  Barley Beans Cabbage Cassava Coffee Cotton Fertiliser Groundnuts Honey Maize Millet Onions
  Potatoes Rice Sorghum Soya Sugar Tea Tomatoes Wheat`);

export const colours = list('Black Blue Brown Green Grey Orange Red White Yellow');

export const sentences = [
  'All was in order at the last check.',
  'A follow-up is planned for next month.',
  'The details were confirmed by phone.',
  'Some papers are still to be handed in.',
  'The road is hard to use after rain.',
  'Mornings are the best time to call.',
  'This was first recorded on paper.',
  'Nothing more is needed for now.',
  'The supervisor has been told.',
  'The figures were checked twice.',
];
